(** Bytes. String notations convert from and to lists of these. *)

Require Import Coq.Init.Ltac Coq.Init.Logic Coq.Init.Datatypes.
Declare ML Module "number_string_notation_plugin:coq-core.plugins.number_string_notation".

Declare Scope byte_scope.
Delimit Scope byte_scope with byte.

Inductive byte :=
| x00 | x01 | x02 | x03 | x04 | x05 | x06 | x07 | x08 | x09 | x0a | x0b | x0c | x0d | x0e | x0f
| x10 | x11 | x12 | x13 | x14 | x15 | x16 | x17 | x18 | x19 | x1a | x1b | x1c | x1d | x1e | x1f
| x20 | x21 | x22 | x23 | x24 | x25 | x26 | x27 | x28 | x29 | x2a | x2b | x2c | x2d | x2e | x2f
| x30 | x31 | x32 | x33 | x34 | x35 | x36 | x37 | x38 | x39 | x3a | x3b | x3c | x3d | x3e | x3f
| x40 | x41 | x42 | x43 | x44 | x45 | x46 | x47 | x48 | x49 | x4a | x4b | x4c | x4d | x4e | x4f
| x50 | x51 | x52 | x53 | x54 | x55 | x56 | x57 | x58 | x59 | x5a | x5b | x5c | x5d | x5e | x5f
| x60 | x61 | x62 | x63 | x64 | x65 | x66 | x67 | x68 | x69 | x6a | x6b | x6c | x6d | x6e | x6f
| x70 | x71 | x72 | x73 | x74 | x75 | x76 | x77 | x78 | x79 | x7a | x7b | x7c | x7d | x7e | x7f
| x80 | x81 | x82 | x83 | x84 | x85 | x86 | x87 | x88 | x89 | x8a | x8b | x8c | x8d | x8e | x8f
| x90 | x91 | x92 | x93 | x94 | x95 | x96 | x97 | x98 | x99 | x9a | x9b | x9c | x9d | x9e | x9f
| xa0 | xa1 | xa2 | xa3 | xa4 | xa5 | xa6 | xa7 | xa8 | xa9 | xaa | xab | xac | xad | xae | xaf
| xb0 | xb1 | xb2 | xb3 | xb4 | xb5 | xb6 | xb7 | xb8 | xb9 | xba | xbb | xbc | xbd | xbe | xbf
| xc0 | xc1 | xc2 | xc3 | xc4 | xc5 | xc6 | xc7 | xc8 | xc9 | xca | xcb | xcc | xcd | xce | xcf
| xd0 | xd1 | xd2 | xd3 | xd4 | xd5 | xd6 | xd7 | xd8 | xd9 | xda | xdb | xdc | xdd | xde | xdf
| xe0 | xe1 | xe2 | xe3 | xe4 | xe5 | xe6 | xe7 | xe8 | xe9 | xea | xeb | xec | xed | xee | xef
| xf0 | xf1 | xf2 | xf3 | xf4 | xf5 | xf6 | xf7 | xf8 | xf9 | xfa | xfb | xfc | xfd | xfe | xff.

Bind Scope byte_scope with byte.
Register byte as core.byte.type.

(** Eight bits, the least significant first. *)
Local Notation bits := (bool * (bool * (bool * (bool * (bool * (bool * (bool * bool))))))).
Local Notation pack b0 b1 b2 b3 b4 b5 b6 b7 := (b0, (b1, (b2, (b3, (b4, (b5, (b6, b7))))))).
Local Notation O := false.
Local Notation I := true.

Definition of_bits (b : bits) : byte :=
  let '(b0, (b1, (b2, (b3, (b4, (b5, (b6, b7))))))) := b in
  if b0 then
    if b1 then
      if b2 then
        if b3 then
          if b4 then
            if b5 then (if b6 then (if b7 then xff else x7f) else (if b7 then xbf else x3f))
            else (if b6 then (if b7 then xdf else x5f) else (if b7 then x9f else x1f))
          else
            if b5 then (if b6 then (if b7 then xef else x6f) else (if b7 then xaf else x2f))
            else (if b6 then (if b7 then xcf else x4f) else (if b7 then x8f else x0f))
        else
          if b4 then
            if b5 then (if b6 then (if b7 then xf7 else x77) else (if b7 then xb7 else x37))
            else (if b6 then (if b7 then xd7 else x57) else (if b7 then x97 else x17))
          else
            if b5 then (if b6 then (if b7 then xe7 else x67) else (if b7 then xa7 else x27))
            else (if b6 then (if b7 then xc7 else x47) else (if b7 then x87 else x07))
      else
        if b3 then
          if b4 then
            if b5 then (if b6 then (if b7 then xfb else x7b) else (if b7 then xbb else x3b))
            else (if b6 then (if b7 then xdb else x5b) else (if b7 then x9b else x1b))
          else
            if b5 then (if b6 then (if b7 then xeb else x6b) else (if b7 then xab else x2b))
            else (if b6 then (if b7 then xcb else x4b) else (if b7 then x8b else x0b))
        else
          if b4 then
            if b5 then (if b6 then (if b7 then xf3 else x73) else (if b7 then xb3 else x33))
            else (if b6 then (if b7 then xd3 else x53) else (if b7 then x93 else x13))
          else
            if b5 then (if b6 then (if b7 then xe3 else x63) else (if b7 then xa3 else x23))
            else (if b6 then (if b7 then xc3 else x43) else (if b7 then x83 else x03))
    else
      if b2 then
        if b3 then
          if b4 then
            if b5 then (if b6 then (if b7 then xfd else x7d) else (if b7 then xbd else x3d))
            else (if b6 then (if b7 then xdd else x5d) else (if b7 then x9d else x1d))
          else
            if b5 then (if b6 then (if b7 then xed else x6d) else (if b7 then xad else x2d))
            else (if b6 then (if b7 then xcd else x4d) else (if b7 then x8d else x0d))
        else
          if b4 then
            if b5 then (if b6 then (if b7 then xf5 else x75) else (if b7 then xb5 else x35))
            else (if b6 then (if b7 then xd5 else x55) else (if b7 then x95 else x15))
          else
            if b5 then (if b6 then (if b7 then xe5 else x65) else (if b7 then xa5 else x25))
            else (if b6 then (if b7 then xc5 else x45) else (if b7 then x85 else x05))
      else
        if b3 then
          if b4 then
            if b5 then (if b6 then (if b7 then xf9 else x79) else (if b7 then xb9 else x39))
            else (if b6 then (if b7 then xd9 else x59) else (if b7 then x99 else x19))
          else
            if b5 then (if b6 then (if b7 then xe9 else x69) else (if b7 then xa9 else x29))
            else (if b6 then (if b7 then xc9 else x49) else (if b7 then x89 else x09))
        else
          if b4 then
            if b5 then (if b6 then (if b7 then xf1 else x71) else (if b7 then xb1 else x31))
            else (if b6 then (if b7 then xd1 else x51) else (if b7 then x91 else x11))
          else
            if b5 then (if b6 then (if b7 then xe1 else x61) else (if b7 then xa1 else x21))
            else (if b6 then (if b7 then xc1 else x41) else (if b7 then x81 else x01))
  else
    if b1 then
      if b2 then
        if b3 then
          if b4 then
            if b5 then (if b6 then (if b7 then xfe else x7e) else (if b7 then xbe else x3e))
            else (if b6 then (if b7 then xde else x5e) else (if b7 then x9e else x1e))
          else
            if b5 then (if b6 then (if b7 then xee else x6e) else (if b7 then xae else x2e))
            else (if b6 then (if b7 then xce else x4e) else (if b7 then x8e else x0e))
        else
          if b4 then
            if b5 then (if b6 then (if b7 then xf6 else x76) else (if b7 then xb6 else x36))
            else (if b6 then (if b7 then xd6 else x56) else (if b7 then x96 else x16))
          else
            if b5 then (if b6 then (if b7 then xe6 else x66) else (if b7 then xa6 else x26))
            else (if b6 then (if b7 then xc6 else x46) else (if b7 then x86 else x06))
      else
        if b3 then
          if b4 then
            if b5 then (if b6 then (if b7 then xfa else x7a) else (if b7 then xba else x3a))
            else (if b6 then (if b7 then xda else x5a) else (if b7 then x9a else x1a))
          else
            if b5 then (if b6 then (if b7 then xea else x6a) else (if b7 then xaa else x2a))
            else (if b6 then (if b7 then xca else x4a) else (if b7 then x8a else x0a))
        else
          if b4 then
            if b5 then (if b6 then (if b7 then xf2 else x72) else (if b7 then xb2 else x32))
            else (if b6 then (if b7 then xd2 else x52) else (if b7 then x92 else x12))
          else
            if b5 then (if b6 then (if b7 then xe2 else x62) else (if b7 then xa2 else x22))
            else (if b6 then (if b7 then xc2 else x42) else (if b7 then x82 else x02))
    else
      if b2 then
        if b3 then
          if b4 then
            if b5 then (if b6 then (if b7 then xfc else x7c) else (if b7 then xbc else x3c))
            else (if b6 then (if b7 then xdc else x5c) else (if b7 then x9c else x1c))
          else
            if b5 then (if b6 then (if b7 then xec else x6c) else (if b7 then xac else x2c))
            else (if b6 then (if b7 then xcc else x4c) else (if b7 then x8c else x0c))
        else
          if b4 then
            if b5 then (if b6 then (if b7 then xf4 else x74) else (if b7 then xb4 else x34))
            else (if b6 then (if b7 then xd4 else x54) else (if b7 then x94 else x14))
          else
            if b5 then (if b6 then (if b7 then xe4 else x64) else (if b7 then xa4 else x24))
            else (if b6 then (if b7 then xc4 else x44) else (if b7 then x84 else x04))
      else
        if b3 then
          if b4 then
            if b5 then (if b6 then (if b7 then xf8 else x78) else (if b7 then xb8 else x38))
            else (if b6 then (if b7 then xd8 else x58) else (if b7 then x98 else x18))
          else
            if b5 then (if b6 then (if b7 then xe8 else x68) else (if b7 then xa8 else x28))
            else (if b6 then (if b7 then xc8 else x48) else (if b7 then x88 else x08))
        else
          if b4 then
            if b5 then (if b6 then (if b7 then xf0 else x70) else (if b7 then xb0 else x30))
            else (if b6 then (if b7 then xd0 else x50) else (if b7 then x90 else x10))
          else
            if b5 then (if b6 then (if b7 then xe0 else x60) else (if b7 then xa0 else x20))
            else (if b6 then (if b7 then xc0 else x40) else (if b7 then x80 else x00)).

Definition to_bits (b : byte) : bits :=
  match b with
  | x00 => pack O O O O O O O O | x01 => pack I O O O O O O O | x02 => pack O I O O O O O O | x03 => pack I I O O O O O O
  | x04 => pack O O I O O O O O | x05 => pack I O I O O O O O | x06 => pack O I I O O O O O | x07 => pack I I I O O O O O
  | x08 => pack O O O I O O O O | x09 => pack I O O I O O O O | x0a => pack O I O I O O O O | x0b => pack I I O I O O O O
  | x0c => pack O O I I O O O O | x0d => pack I O I I O O O O | x0e => pack O I I I O O O O | x0f => pack I I I I O O O O
  | x10 => pack O O O O I O O O | x11 => pack I O O O I O O O | x12 => pack O I O O I O O O | x13 => pack I I O O I O O O
  | x14 => pack O O I O I O O O | x15 => pack I O I O I O O O | x16 => pack O I I O I O O O | x17 => pack I I I O I O O O
  | x18 => pack O O O I I O O O | x19 => pack I O O I I O O O | x1a => pack O I O I I O O O | x1b => pack I I O I I O O O
  | x1c => pack O O I I I O O O | x1d => pack I O I I I O O O | x1e => pack O I I I I O O O | x1f => pack I I I I I O O O
  | x20 => pack O O O O O I O O | x21 => pack I O O O O I O O | x22 => pack O I O O O I O O | x23 => pack I I O O O I O O
  | x24 => pack O O I O O I O O | x25 => pack I O I O O I O O | x26 => pack O I I O O I O O | x27 => pack I I I O O I O O
  | x28 => pack O O O I O I O O | x29 => pack I O O I O I O O | x2a => pack O I O I O I O O | x2b => pack I I O I O I O O
  | x2c => pack O O I I O I O O | x2d => pack I O I I O I O O | x2e => pack O I I I O I O O | x2f => pack I I I I O I O O
  | x30 => pack O O O O I I O O | x31 => pack I O O O I I O O | x32 => pack O I O O I I O O | x33 => pack I I O O I I O O
  | x34 => pack O O I O I I O O | x35 => pack I O I O I I O O | x36 => pack O I I O I I O O | x37 => pack I I I O I I O O
  | x38 => pack O O O I I I O O | x39 => pack I O O I I I O O | x3a => pack O I O I I I O O | x3b => pack I I O I I I O O
  | x3c => pack O O I I I I O O | x3d => pack I O I I I I O O | x3e => pack O I I I I I O O | x3f => pack I I I I I I O O
  | x40 => pack O O O O O O I O | x41 => pack I O O O O O I O | x42 => pack O I O O O O I O | x43 => pack I I O O O O I O
  | x44 => pack O O I O O O I O | x45 => pack I O I O O O I O | x46 => pack O I I O O O I O | x47 => pack I I I O O O I O
  | x48 => pack O O O I O O I O | x49 => pack I O O I O O I O | x4a => pack O I O I O O I O | x4b => pack I I O I O O I O
  | x4c => pack O O I I O O I O | x4d => pack I O I I O O I O | x4e => pack O I I I O O I O | x4f => pack I I I I O O I O
  | x50 => pack O O O O I O I O | x51 => pack I O O O I O I O | x52 => pack O I O O I O I O | x53 => pack I I O O I O I O
  | x54 => pack O O I O I O I O | x55 => pack I O I O I O I O | x56 => pack O I I O I O I O | x57 => pack I I I O I O I O
  | x58 => pack O O O I I O I O | x59 => pack I O O I I O I O | x5a => pack O I O I I O I O | x5b => pack I I O I I O I O
  | x5c => pack O O I I I O I O | x5d => pack I O I I I O I O | x5e => pack O I I I I O I O | x5f => pack I I I I I O I O
  | x60 => pack O O O O O I I O | x61 => pack I O O O O I I O | x62 => pack O I O O O I I O | x63 => pack I I O O O I I O
  | x64 => pack O O I O O I I O | x65 => pack I O I O O I I O | x66 => pack O I I O O I I O | x67 => pack I I I O O I I O
  | x68 => pack O O O I O I I O | x69 => pack I O O I O I I O | x6a => pack O I O I O I I O | x6b => pack I I O I O I I O
  | x6c => pack O O I I O I I O | x6d => pack I O I I O I I O | x6e => pack O I I I O I I O | x6f => pack I I I I O I I O
  | x70 => pack O O O O I I I O | x71 => pack I O O O I I I O | x72 => pack O I O O I I I O | x73 => pack I I O O I I I O
  | x74 => pack O O I O I I I O | x75 => pack I O I O I I I O | x76 => pack O I I O I I I O | x77 => pack I I I O I I I O
  | x78 => pack O O O I I I I O | x79 => pack I O O I I I I O | x7a => pack O I O I I I I O | x7b => pack I I O I I I I O
  | x7c => pack O O I I I I I O | x7d => pack I O I I I I I O | x7e => pack O I I I I I I O | x7f => pack I I I I I I I O
  | x80 => pack O O O O O O O I | x81 => pack I O O O O O O I | x82 => pack O I O O O O O I | x83 => pack I I O O O O O I
  | x84 => pack O O I O O O O I | x85 => pack I O I O O O O I | x86 => pack O I I O O O O I | x87 => pack I I I O O O O I
  | x88 => pack O O O I O O O I | x89 => pack I O O I O O O I | x8a => pack O I O I O O O I | x8b => pack I I O I O O O I
  | x8c => pack O O I I O O O I | x8d => pack I O I I O O O I | x8e => pack O I I I O O O I | x8f => pack I I I I O O O I
  | x90 => pack O O O O I O O I | x91 => pack I O O O I O O I | x92 => pack O I O O I O O I | x93 => pack I I O O I O O I
  | x94 => pack O O I O I O O I | x95 => pack I O I O I O O I | x96 => pack O I I O I O O I | x97 => pack I I I O I O O I
  | x98 => pack O O O I I O O I | x99 => pack I O O I I O O I | x9a => pack O I O I I O O I | x9b => pack I I O I I O O I
  | x9c => pack O O I I I O O I | x9d => pack I O I I I O O I | x9e => pack O I I I I O O I | x9f => pack I I I I I O O I
  | xa0 => pack O O O O O I O I | xa1 => pack I O O O O I O I | xa2 => pack O I O O O I O I | xa3 => pack I I O O O I O I
  | xa4 => pack O O I O O I O I | xa5 => pack I O I O O I O I | xa6 => pack O I I O O I O I | xa7 => pack I I I O O I O I
  | xa8 => pack O O O I O I O I | xa9 => pack I O O I O I O I | xaa => pack O I O I O I O I | xab => pack I I O I O I O I
  | xac => pack O O I I O I O I | xad => pack I O I I O I O I | xae => pack O I I I O I O I | xaf => pack I I I I O I O I
  | xb0 => pack O O O O I I O I | xb1 => pack I O O O I I O I | xb2 => pack O I O O I I O I | xb3 => pack I I O O I I O I
  | xb4 => pack O O I O I I O I | xb5 => pack I O I O I I O I | xb6 => pack O I I O I I O I | xb7 => pack I I I O I I O I
  | xb8 => pack O O O I I I O I | xb9 => pack I O O I I I O I | xba => pack O I O I I I O I | xbb => pack I I O I I I O I
  | xbc => pack O O I I I I O I | xbd => pack I O I I I I O I | xbe => pack O I I I I I O I | xbf => pack I I I I I I O I
  | xc0 => pack O O O O O O I I | xc1 => pack I O O O O O I I | xc2 => pack O I O O O O I I | xc3 => pack I I O O O O I I
  | xc4 => pack O O I O O O I I | xc5 => pack I O I O O O I I | xc6 => pack O I I O O O I I | xc7 => pack I I I O O O I I
  | xc8 => pack O O O I O O I I | xc9 => pack I O O I O O I I | xca => pack O I O I O O I I | xcb => pack I I O I O O I I
  | xcc => pack O O I I O O I I | xcd => pack I O I I O O I I | xce => pack O I I I O O I I | xcf => pack I I I I O O I I
  | xd0 => pack O O O O I O I I | xd1 => pack I O O O I O I I | xd2 => pack O I O O I O I I | xd3 => pack I I O O I O I I
  | xd4 => pack O O I O I O I I | xd5 => pack I O I O I O I I | xd6 => pack O I I O I O I I | xd7 => pack I I I O I O I I
  | xd8 => pack O O O I I O I I | xd9 => pack I O O I I O I I | xda => pack O I O I I O I I | xdb => pack I I O I I O I I
  | xdc => pack O O I I I O I I | xdd => pack I O I I I O I I | xde => pack O I I I I O I I | xdf => pack I I I I I O I I
  | xe0 => pack O O O O O I I I | xe1 => pack I O O O O I I I | xe2 => pack O I O O O I I I | xe3 => pack I I O O O I I I
  | xe4 => pack O O I O O I I I | xe5 => pack I O I O O I I I | xe6 => pack O I I O O I I I | xe7 => pack I I I O O I I I
  | xe8 => pack O O O I O I I I | xe9 => pack I O O I O I I I | xea => pack O I O I O I I I | xeb => pack I I O I O I I I
  | xec => pack O O I I O I I I | xed => pack I O I I O I I I | xee => pack O I I I O I I I | xef => pack I I I I O I I I
  | xf0 => pack O O O O I I I I | xf1 => pack I O O O I I I I | xf2 => pack O I O O I I I I | xf3 => pack I I O O I I I I
  | xf4 => pack O O I O I I I I | xf5 => pack I O I O I I I I | xf6 => pack O I I O I I I I | xf7 => pack I I I O I I I I
  | xf8 => pack O O O I I I I I | xf9 => pack I O O I I I I I | xfa => pack O I O I I I I I | xfb => pack I I O I I I I I
  | xfc => pack O O I I I I I I | xfd => pack I O I I I I I I | xfe => pack O I I I I I I I | xff => pack I I I I I I I I
  end.

Lemma of_bits_to_bits (b : byte) : of_bits (to_bits b) = b.
Proof. case b; exact eq_refl. Qed.

Definition byte_of_byte (b : byte) : byte := b.

Module Export ByteSyntaxNotations.
  String Notation byte byte_of_byte byte_of_byte : byte_scope.
End ByteSyntaxNotations.
