## The title and the panels

form-new = nov
form-no-id = brez ID-ja
form-read-only = samo za branje
form-open-elsewhere = odprt tudi pri: { $who }
form-open-elsewhere-long = Ta zapis ima odprt tudi { $who }. Če ga shranita oba, se spremembe združijo.
form-display = Prikaz
form-findings = Ugotovitve
form-no-findings = Ni jih.
form-required = obvezno
form-still-required = Izpolniti je treba še: { $places }
form-folded =
    { $count ->
        [one] { $count } polje, strnjeno
        [two] { $count } polji, strnjeno
        [few] { $count } polja, strnjeno
       *[other] { $count } polj, strnjeno
    }
form-copy-display = Kopiraj v odložišče
form-back-to-form = Obrazec
form-display-copied = Prikaz je poslan v vaše odložišče.

## The place under the cursor

form-indicator = Indikator { $number }
form-unknown = Ni v formatu
form-about-empty = Zapis je prazen. { $key } doda polje.
form-about-unimarc = Ta zapis je v formatu UNIMARC. { $key } ga pretvori v COMARC.
form-about-marc21 = Ta zapis je v formatu MARC 21. { $key } ga pretvori v COMARC.
form-about-fold = { $fold } razpre ta polja, { $jump } pa poišče eno od njih.
form-about-codes = { $key } poišče kodo po imenu.
form-help-rule = Pravilo { $rule }. { $summary }
form-help-subfields = Podpolja:
form-help-required = Obvezno.
form-help-repeats = Ponovljivo.
form-help-once = Ni ponovljivo.
form-help-exactly =
    { $count ->
        [one] Natanko { $count } znak.
        [two] Natanko { $count } znaka.
        [few] Natanko { $count } znaki.
       *[other] Natanko { $count } znakov.
    }
form-help-at-most =
    { $count ->
        [one] Največ { $count } znak.
        [two] Največ { $count } znaka.
        [few] Največ { $count } znaki.
       *[other] Največ { $count } znakov.
    }
form-help-standing = Zanesljivost: { $standing }.

## Pickers

form-add-field = Dodaj polje
form-add-subfield = Dodaj podpolje v { $tag }
form-embed-field = Vgradi polje
form-embedded-field = Vgrajeno polje
form-go-to = Pojdi na polje
form-phrases = Ustaljene besedne zveze
form-obsolete = zastarelo
form-fill-character = ni mogoče določiti
form-nothing-to-pick = Tu ni seznama, s katerega bi izbirali.
form-copied =
    { $count ->
        [one] Kopirano je { $count } polje. { $key } ga prilepi, tu ali v drugem zapisu.
        [two] Kopirani sta { $count } polji. { $key } ju prilepi, tu ali v drugem zapisu.
        [few] Kopirana so { $count } polja. { $key } jih prilepi, tu ali v drugem zapisu.
       *[other] Kopiranih je { $count } polj. { $key } jih prilepi, tu ali v drugem zapisu.
    }

## Saving and closing

form-saved = Shranjeno.
form-saved-as = Shranjeno kot zapis { $id }.
form-not-saved = Ni shranjeno: { $reason }
form-nothing-to-save = Od zadnjega shranjevanja se ni nič spremenilo.
form-merged = Ta zapis je medtem shranil nekdo drug; v obrazcu so zdaj vaše in njegove spremembe.
form-unsaved = Ta zapis ima neshranjene spremembe
form-save-and-close = Shrani in zapri
form-discard = Zavrzi spremembe in zapri
form-keep-draft = Obdrži osnutek in zapri
form-go-on = Nadaljuj urejanje
form-no-draft = Osnutka ni bilo mogoče zapisati
form-not-stored = Tega zapisa ni v katalogu.
form-save-first = Najprej shranite zapis.
form-verify-title = Verifikacija tipologije
form-verify-text = S tem se tipologija zapisa zaklene in zabeleži se, da ste jo verificirali vi.
form-verify = Verificiraj in zakleni
form-verified = Tipologija je verificirana in zaklenjena.
form-conflict-title = Zapis je bil medtem shranjen ({ $who })
form-conflict-text = Obe različici spreminjata polje { $field }. Spremembe drugih polj se združijo.
form-conflict-mine = Moje
form-conflict-deleted = izbrisano
form-conflict-keep-mine = Obdrži moje
form-conflict-keep-theirs = Obdrži njihovo ({ $who })
form-conflict-keep-both = Obdrži obe, kot dve polji

## Links

form-not-a-link = To polje se ne povezuje z drugim zapisom.
form-not-linked = To polje še ni povezano.
form-link-dangling = Povezanega zapisa ni mogoče najti.
form-link-to-itself = Zapis se ne more povezati sam s seboj.
form-link-wrong-kind = { $tag } se povezuje z drugo vrsto zapisa: { $kinds }.
form-link-no-number = Ta zapis nima številke za povezavo, kot je ISSN.
form-linked = Povezano: { $heading }
form-create-linked = Kreiraj povezani zapis
form-create-linked-how = Ko ta novi zapis shranite, se povezava vzpostavi in vrnete se nazaj.

## Masks, copies and templates

form-mask-changed = Maska je zdaj { $mask }. Ugotovitve kažejo, kaj ne ustreza več.
form-is-a-copy = To je nov zapis, narejen kot kopija.
form-no-templates = Predlog še ni. V odprtem zapisu: { $key }.
form-template-name = Ime predloge:
form-template-exists = Predloga { $name } že obstaja.
form-template-keep = Obdrži jo
form-template-replace = Zamenjaj jo
form-template-saved = Predloga { $name } je shranjena.
form-parallel-review = Preverite črkovanje. Tuja imena ter lj, nj in dž boste morda morali popraviti sami.
form-converted = Pretvorjeno v COMARC. { $key } to razveljavi.
form-left-out = Izpuščeno, ker v formatu COMARC nima svojega mesta
form-deleted-title = { $who }: ta zapis je medtem izbrisan
form-deleted-text = S shranjevanjem bi se vrnil v katalog.
form-bring-back = Vrni ga z mojimi spremembami
form-deleted-meanwhile = Ta zapis je bil izbrisan, odkar je odprt.
form-has-draft = Za ta zapis imate osnutek: { $key }.
form-parallel-replaces = To nadomesti »{ $heading }«.
