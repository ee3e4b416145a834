## The title and the panels

form-new = novi
form-no-id = bez ID-a
form-read-only = samo za čitanje
form-open-elsewhere = otvoren i kod: { $who }
form-open-elsewhere-long = Ovaj zapis je otvoren i kod: { $who }. Ako ga sačuvate i vi i oni, izmene se spajaju.
form-display = Prikaz
form-findings = Nalazi
form-no-findings = Nema ih.
form-required = obavezno
form-still-required = Treba još popuniti: { $places }
form-folded =
    { $count ->
        [one] { $count } polje, skupljeno
       *[other] { $count } polja, skupljeno
    }
form-copy-display = Kopiraj u ostavu
form-back-to-form = Obrazac
form-display-copied = Prikaz je poslat u vašu ostavu.

## The place under the cursor

form-indicator = Indikator { $number }
form-unknown = Nije u formatu
form-about-empty = Zapis je prazan. { $key } dodaje polje.
form-about-unimarc = Ovaj zapis je u formatu UNIMARC. { $key } ga pretvara u COMARC.
form-about-marc21 = Ovaj zapis je u formatu MARC 21. { $key } ga pretvara u COMARC.
form-about-fold = { $fold } otvara ova polja, a { $jump } pronalazi jedno od njih.
form-about-codes = { $key } pronalazi kod po nazivu.
form-help-rule = Pravilo { $rule }. { $summary }
form-help-subfields = Potpolja:
form-help-required = Obavezno.
form-help-repeats = Ponovljivo.
form-help-once = Nije ponovljivo.
form-help-exactly =
    { $count ->
        [one] Tačno { $count } znak.
        [few] Tačno { $count } znaka.
       *[other] Tačno { $count } znakova.
    }
form-help-at-most =
    { $count ->
        [one] Najviše { $count } znak.
        [few] Najviše { $count } znaka.
       *[other] Najviše { $count } znakova.
    }
form-help-standing = Pouzdanost: { $standing }.

## Pickers

form-add-field = Dodaj polje
form-add-subfield = Dodaj potpolje u { $tag }
form-embed-field = Ugradi polje
form-embedded-field = Ugrađeno polje
form-go-to = Idi na polje
form-phrases = Ustaljeni izrazi
form-obsolete = zastarelo
form-fill-character = ne može da se utvrdi
form-nothing-to-pick = Ovde nema liste za izbor.
form-copied =
    { $count ->
        [one] Kopirano je { $count } polje. { $key } ga lepi, ovde ili u drugom zapisu.
        [few] Kopirana su { $count } polja. { $key } ih lepi, ovde ili u drugom zapisu.
       *[other] Kopirano je { $count } polja. { $key } ih lepi, ovde ili u drugom zapisu.
    }

## Saving and closing

form-saved = Sačuvano.
form-saved-as = Sačuvano kao zapis { $id }.
form-not-saved = Nije sačuvano: { $reason }
form-nothing-to-save = Od poslednjeg čuvanja ništa nije izmenjeno.
form-merged = Neko je u međuvremenu sačuvao ovaj zapis; obrazac sada sadrži i vaše i te izmene.
form-unsaved = Ovaj zapis ima nesačuvane izmene
form-save-and-close = Sačuvaj i zatvori
form-discard = Odbaci izmene i zatvori
form-keep-draft = Zadrži nacrt i zatvori
form-go-on = Nastavi uređivanje
form-no-draft = Nacrt nije mogao da se zapiše
form-not-stored = Ovaj zapis nije u katalogu.
form-save-first = Najpre sačuvajte zapis.
form-verify-title = Verifikacija tipologije
form-verify-text = Ovim se tipologija zapisa zaključava i beleži se da ste je vi verifikovali.
form-verify = Verifikuj i zaključaj
form-verified = Tipologija je verifikovana i zaključana.
form-conflict-title = Zapis je u međuvremenu sačuvan ({ $who })
form-conflict-text = Obe verzije menjaju polje { $field }. Izmene u ostalim poljima se spajaju.
form-conflict-mine = Moje
form-conflict-deleted = izbrisano
form-conflict-keep-mine = Zadrži moje
form-conflict-keep-theirs = Zadrži njihovo ({ $who })
form-conflict-keep-both = Zadrži oba, kao dva polja

## Links

form-not-a-link = Ovo polje se ne povezuje s drugim zapisom.
form-not-linked = Ovo polje još nije povezano.
form-link-dangling = Povezani zapis nije pronađen.
form-link-to-itself = Zapis ne može da se poveže sam sa sobom.
form-link-wrong-kind = { $tag } se povezuje s drugom vrstom zapisa: { $kinds }.
form-link-no-number = Taj zapis nema broj za povezivanje, kao što je ISSN.
form-linked = Povezano: { $heading }
form-create-linked = Kreiraj povezani zapis
form-create-linked-how = Kada sačuvate ovaj novi zapis, veza se uspostavlja i vraćate se nazad.

## Masks, copies and templates

form-mask-changed = Maska je sada { $mask }. Nalazi pokazuju šta više ne odgovara.
form-is-a-copy = Ovo je novi zapis, napravljen kao kopija.
form-no-templates = Još nema šablona. U otvorenom zapisu: { $key }.
form-template-name = Naziv šablona:
form-template-exists = Šablon { $name } već postoji.
form-template-keep = Zadrži ga
form-template-replace = Zameni ga
form-template-saved = Šablon { $name } je sačuvan.
form-parallel-review = Proverite ovaj oblik. Strana imena i slova lj, nj i dž možda treba ispraviti ručno.
form-converted = Pretvoreno u COMARC. { $key } to opoziva.
form-left-out = Izostavljeno, jer u formatu COMARC nema svoje mesto
form-deleted-title = { $who }: ovaj zapis je u međuvremenu izbrisan
form-deleted-text = Čuvanjem bi se vratio u katalog.
form-bring-back = Vrati ga sa mojim izmenama
form-deleted-meanwhile = Ovaj zapis je izbrisan otkako je otvoren.
form-has-draft = Za ovaj zapis imate nacrt: { $key }.
form-parallel-replaces = Ovo zamenjuje „{ $heading }“.
