## A paste, and its proposal

paste-not-read = Nalepljeno ne može da se preuzme kao polja
paste-drop = Odbaci
paste-keep-as-text = Zadrži kao običan tekst
paste-cleaned = Nevidljivi znakovi su izostavljeni ili zamenjeni razmacima: { $characters }.
paste-which = Koji od nalepljenih zapisa ({ $count })?
paste-one-of = Ovo je zapis { $number } od { $count } nalepljenih. Ostali se ne preuzimaju.
paste-marc21 = Nalepljeni tekst je u formatu MARC 21 i pretvoren je u COMARC.
paste-converted = Nalepljen je zapis u formatu UNIMARC, koji je pretvoren u COMARC.
paste-left-out = Izostavljeno: { $what }
proposal-title = Predlog
proposal-title-with-reviews = Predlog · za pregled: { $count }
proposal-take = Preuzmi
proposal-taken = Preuzeto; { $key } to opoziva.
proposal-to-review = Za pregled: { $count } ({ $key }).
proposal-nothing-new = Zapis sve ovo već ima.
proposal-replaces = Ovo zamenjuje ili uklanja ono što zapis ima u { $places }.
proposal-other-publication = Ovo je druga publikacija, s drugim naslovom ili brojem. Njen opis u celini zamenjuje sadašnji. Stanje fonda ostaje.
proposal-mask = Maska se menja u { $mask }, { $label }.
proposal-other-format = Ovo je druga vrsta zapisa: { $mask }, { $label }. Otvorite nov zapis te vrste i nalepite tamo.
proposal-system-field = Polje { $tag } se ne preuzima, jer identifikuje drugi zapis.
proposal-id-foreign = ID { $id } je izostavljen, jer ovde može da znači drugi zapis.
proposal-id-unknown = ID { $id } je izostavljen, jer u ovom katalogu nema takvog zapisa.
proposal-id-stranger = ID { $id } je izostavljen, jer ovde pripada zapisu „{ $heading }“.
proposal-id-leads-to = ID { $id } ovde pripada zapisu „{ $heading }“. Proverite da li se misli na taj zapis.
proposal-id-unchecked = ID { $id } ne može da se proveri bez njegovog kataloga. U vašem može da znači drugi zapis.

## The record as text

command-toggle-text = Prikaži zapis kao tekst ili kao obrazac
command-new-line = Počni nov red u tekstu zapisa
command-external-editor = Uredi zapis u svom uređivaču teksta
hint-toggle-text = Tekst
text-to-form = Obrazac
text-leader = Zaglavlje zapisa ovde ne može da se menja.
text-about-unparsed = Polje se piše ovako: `300 ## $a Tekst`
text-empty-line = Ovaj red nije polje i prazan je.
text-remove-line = Ukloni red
text-mended = Ovaj red sada može da se pročita kao polje.
text-read-line = Pretvori ga u polje
text-has-unparsed = Prvo ispravite ili izbrišite red koji nije polje: { $line }

## The user's own editor

external-refused = Ovaj nalog ne sme da pokrene uređivač teksta.
external-none = Uređivač nije podešen. Navedite ga u promenljivoj okruženja `VISUAL` ili `EDITOR`.
external-not-started = Program „{ $editor }“ nije mogao da se pokrene.
external-failed = Program „{ $editor }“ je završio sa statusom { $status }.
external-killed = Program „{ $editor }“ je prekinut signalom.
external-but-saved = Pre toga je sačuvao izmene teksta.
external-take = Preuzmi izmene
external-unchanged = Zapis nije izmenjen.
external-empty = Tekst se vratio prazan.
external-taken = Izmene su preuzete; { $key } ih opoziva.
external-unparsed = Redovi koji nisu polja su sačuvani i označeni: { $count }.
external-encoding = Uređivač nije sačuvao u `UTF-8`. Proverite slova, koja su pročitana kao { $encoding }.
external-too-long = Vraćeni tekst ima više od { $limit } KB.
external-not-text = Ono što se vratilo nije tekst.
external-kept = Sačuvano je u { $path }.
