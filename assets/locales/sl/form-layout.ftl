editor-second-indicator = Če želite nastaviti tudi drugi indikator, ga vtipkajte zdaj. { $codes }
macro-old-while-recording = Ta makro je iz starejše izdaje in ne more postati del novega. Najprej ustavite snemanje.
form-filled-in = izpolnil program
form-other-profile = Profil tega kataloga je { $own }. Novi zapisi dobijo privzete vrednosti profila { $named } in veljajo njegova pravila.
