terminal-no-such-kind = { $place }: terminala »{ $value }« ni. Uporabite `auto`, `xterm`, `putty`, `linux` ali `rxvt`.
terminal-bad-wait = { $place }: »{ $value }« ni število milisekund od 10 do 5000.
terminal-late-key = Tipka { $key } je prišla v dveh delih in prvi je bil prebran kot Esc. Če se to dogaja pogosto, v nastavitvah povečajte `escape-wait`.

command-discarded = Povrni zavržene spremembe
discard-title = Res želite zavreči spremembe?
discard-yes = Da, zavrzi jih
discard-no = Ne, vrni se
discard-get-back = Povrnete jih lahko z ukazom { $key }.
discard-for-good = Ni jih mogoče povrniti.
discard-not-kept = Spremembe so zavržene, vendar njihove kopije ni bilo mogoče ohraniti: { $reason }
discard-already = Te spremembe so že zavržene.
discard-none = Zavrženih sprememb ni.
discard-mark = zavrženo
discard-list-title = Zavržene spremembe
discard-list-explained = Zavržene spremembe se hranijo, največ zadnjih { $limit }. Povrnete jih tako, da jih nadaljujete.
discard-elsewhere = Zavržene spremembe so odprte v drugem oknu programa. Tam zaprite njihov seznam.
