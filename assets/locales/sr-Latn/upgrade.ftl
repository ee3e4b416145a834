# Catalogues of an earlier release.

upgrade-done = { $path } je u sadašnjem formatu.
upgrade-needed = Katalog se može samo čitati dok se ne nadogradi komandom { "maska upgrade" }. Ranije izdanje ga posle toga ne može otvoriti
upgrade-reading-copy = Katalog je iz ranijeg izdanja. Ostaje nepromenjen, a čita se privremena kopija, što je sporo. Nadograđuje ga komanda { "maska upgrade" }.
upgrade-backup-is-newer = Katalog još nije nadograđen, ali će rezervna kopija biti u sadašnjem formatu, koji ranije izdanje ne može otvoriti. Da biste mogli da se vratite, napravite rezervnu kopiju ranijim izdanjem.
