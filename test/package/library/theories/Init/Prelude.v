Inductive True : Prop := I.
