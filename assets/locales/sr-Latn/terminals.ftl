terminal-no-such-kind = { $place }: ne postoji terminal „{ $value }“. Upotrebite `auto`, `xterm`, `putty`, `linux` ili `rxvt`.
terminal-bad-wait = { $place }: „{ $value }“ nije broj milisekundi od 10 do 5000.
terminal-late-key = Taster { $key } je stigao u dva dela, a prvi je pročitan kao { "Esc" }. Ako se to često dešava, povećajte `escape-wait` u podešavanjima.

command-discarded = Vrati odbačene izmene
discard-title = Zaista odbaciti izmene?
discard-yes = Da, odbaci ih
discard-no = Ne, vrati se
discard-get-back = Možete ih vratiti komandom { $key }.
discard-for-good = Ne mogu se vratiti.
discard-not-kept = Izmene su odbačene, ali njihova kopija nije mogla da se sačuva: { $reason }
discard-already = Ove izmene su već odbačene.
discard-none = Nema odbačenih izmena.
discard-mark = odbačeno
discard-list-title = Odbačene izmene
discard-list-explained = Odbačene izmene se čuvaju, najviše poslednjih { $limit }. Nastavite ih da biste ih vratili.
discard-elsewhere = Odbačene izmene su otvorene u drugom prozoru programa. Zatvorite tamo njihov spisak.
