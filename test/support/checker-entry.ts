export * from '../../main/checker';
export { nodeHost } from '../../main/host/node-host';
export { decode } from '../../main/checker/library/decode';
export { encode } from '../../main/checker/library/encode';
export { DamagedFile } from '../../main/checker/library/format';
export * as elpi from '../../main/elpi';
