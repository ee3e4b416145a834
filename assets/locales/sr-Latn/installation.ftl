# Rotating backups, and accounts whose only command is maska.

backup-needs-folder = { $path } nije fascikla. Uz --keep-days navedite fasciklu koja postoji.
backup-removed = Stara rezervna kopija { $path } je uklonjena.
backup-unrelated = { $path } ima izmene kojih nema u ovom katalogu, pa ostaje dok je ne uklonite.
backup-unreadable = { $path } se ne može pročitati kao rezervna kopija, pa ostaje dok je ne uklonite.
backup-not-removed = Stara rezervna kopija nije mogla da se ukloni. { $reason }
restricted-no-programs = Ovaj nalog je ograničen na program `maska`, pa nema ljusku ni druge programe.
restricted-editor-only = Ovaj nalog je ograničen na uređivač programa `maska`. Prijavite se bez komande.
restricted-files = Ovaj nalog može da koristi samo datoteke u fascikli { $folder }. Unesite samo ime, na primer `knjige.xml`.
restricted-no-home = Ovaj nalog je ograničen na program `maska` i potrebna mu je lična fascikla za datoteke.
