export * from '../../main/checker';
export { nodeHost } from '../../main/host/node-host';
