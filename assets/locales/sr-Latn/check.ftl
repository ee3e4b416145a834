# Nalazi koje sastavlja sam program.

check-unimarc = Ovo je zapis u formatu UNIMARC, pa pravila formata COMARC za njega ne važe. Pretvara ga `maska convert --from-unimarc`.
check-marc21 = Ovo je zapis u formatu MARC 21, pa pravila formata COMARC za njega ne važe. Pretvara ga `maska convert --from-marc21`.
check-required = Nedostaje obavezan podatak: { $label }.
check-expected = Nedostaje očekivani podatak: { $label }.
check-excluded = Maska { $mask } ne dozvoljava { $place }.
check-unlisted = Maska { $mask } ne navodi { $place }. Podatak se čuva.
check-other-profiles =
    { $count ->
        [one] Profil { $profiles } bi ovo dozvolio.
       *[other] Profili { $profiles } bi ovo dozvolili.
    }
check-unknown-field = Format nema polje { $tag }. Polje se čuva.
check-unknown-subfield = Polje { $tag } nema potpolje { $code }. Potpolje se čuva.
check-unknown-element = Potpolje „{ $label }“ nema element { $code }.
check-field-repeated = Polje { $tag } nije ponovljivo.
check-subfield-repeated = Potpolje { $code } ({ $label }) nije ponovljivo.
check-element-repeated = Element { $code } ({ $label }) nije ponovljiv.
check-field-obsolete = Polje { $tag } više se ne koristi u novim zapisima.
check-subfield-obsolete = Potpolje { $code } ({ $label }) više se ne koristi u novim zapisima.
check-code-obsolete = Kod { $value } ({ $label }) više se ne koristi u novim zapisima.
check-indicator-obsolete = Vrednost { $value } indikatora { $which } više se ne koristi u novim zapisima.
check-indicator = Indikator { $which } je { $value }; moguće vrednosti su { $known }.
check-indicator-not-blank = Indikator { $which } je { $value }; treba da bude prazan.
check-length =
    { $label }: propisana dužina je { $limit ->
        [one] { $limit } znak
        [few] { $limit } znaka
       *[other] { $limit } znakova
    }, a ovde je { $found }.
check-too-long =
    { $label }: najveća dužina je { $limit ->
        [one] { $limit } znak
        [few] { $limit } znaka
       *[other] { $limit } znakova
    }, a ovde je { $found }.
check-code = „{ $value }“ nije u šifrarniku ({ $list }).
check-code-unsure = „{ $value }“ nije među poznatim kodovima ({ $list }).
check-code-cyrillic = U kodu „{ $value }“ je ćirilično slovo { $letter }. Kodovi se pišu latinicom.
check-cyrillic-code = Kod potpolja je ćirilično slovo { $letter }. Kodovi se pišu latinicom.
check-fill = Znak za popunjavanje | služi za indikatore i kodirane vrednosti, ne za tekst.
check-embedded-broken = „{ $value }“ ne otvara ugrađeno polje. Potpolje 1 sadrži oznaku polja i dva indikatora.
check-embedded-empty = Ugrađeno polje { $tag } nema potpolja.
check-cyrillic-in-latin = U latiničnoj reči „{ $word }“ je ćirilično slovo { $letter }.
check-latin-in-cyrillic = U ćiriličnoj reči „{ $word }“ je latinično slovo { $letter }.
check-encoded-twice = Ovaj tekst je dvaput kodiran. Glasi „{ $value }“.
check-control-character = U tekstu je suvišan znak { $code }.
check-typed-punctuation = Znak „{ $mark }“ je ukucan. Interpunkciju između potpolja dodaje program.

check-bad-year = „{ $value }“ nije godina.
check-bad-month = „{ $value }“ nije mesec. Meseci idu od 01 do 12.
check-bad-day = „{ $value }“ nije dan ovog meseca, koji ima dane od 01 do { $last }.
check-julian-day = U ovoj godini 29. februar postoji samo u julijanskom kalendaru.
check-day-without-month = Uz dan mora da stoji i mesec.
check-dates-differ = U odrednici je godina { $year }, a u polju { $tag } je { $coded }.

check-link-dangling = U katalogu nema zapisa { $id }.
check-link-to-itself = Zapis je povezan sam sa sobom.
check-link-wrong-kind = Zapis { $id } ({ $heading }) nije one vrste s kojom se ovo polje povezuje.
check-link-replaced = Zapis { $id } zamenjen je zapisom { $new }.
check-link-deleted = Zapis { $id } je izbrisan i ne navodi zamenu.
check-link-split = Zapis { $id } je razdružen. Povežite s jednim od zapisa { $ids }.
check-link-stale = Odrednica zapisa { $id } sada glasi „{ $heading }“.
check-link-unanswered = Zapis { $id } ({ $heading }) nema polje 5XX s povratnom vezom i suprotnim odnosom.
check-link-cycle = Širi termini vode nazad do ovog: { $chain }.
check-duplicate-heading = Zapis { $id } ima istu odrednicu: { $heading }.
check-heading-is-variant = Ova odrednica je varijantni oblik u zapisu { $id }: { $heading }.
check-duplicate-number = Zapis { $id } ima isti broj: { $heading }.

# Šta ispravka radi.

fix-change = Promeni u „{ $value }“
fix-set = Postavi { $place } na „{ $value }“
fix-code = Promeni kod potpolja u { $code }
fix-tag = Promeni oznaku polja u { $tag }
fix-indicator = Postavi indikator { $which } na { $value }
fix-delete = Izbriši { $place }
fix-relink = Poveži sa zapisom { $id }
fix-refresh = Prepiši sadašnju odrednicu
fix-repeat-country = Ponovi državu { $country }
fix-country-first = Stavi državu na prvo mesto
fix-controls-first = Stavi kontrolna potpolja na početak

# Greške u uslovima i pravilima.

condition-expected = Očekuje se { $wanted } kod: { $found }
condition-ends-early = Uslov se završava tamo gde se očekuje { $wanted }.
condition-unclosed = Ovaj navodnik nije zatvoren: { $found }
condition-a-joint = { "\"and\", \"or\"" } ili kraj
condition-a-value = vrednost
condition-a-number = ceo broj
condition-a-code = kod potpolja
condition-a-path = mesto u zapisu, na primer 200a
condition-a-verb = { "\"is\", \"contains\", \"starts with\", \"ends with\", \"matches\"" } ili znak kao što je < (ili { "\"has\"" } ispred mesta)
condition-too-deep = Uslov je ugnežden dublje nego što je dozvoljeno ({ $limit }).
condition-bad-pattern = „{ $pattern }“ nije regularni izraz: { $cause }.
condition-no-such-name = Ne postoji takva maska, baza, profil ni osobina: „{ $name }“.
condition-no-such-function = Ne postoji takva funkcija: „{ $name }“. Nabraja ih `maska rules functions`.
condition-needs-field = „{ $word }“ traži izabrano polje. Napišite mesto s oznakom polja, na primer 200a.
condition-needs-subfield = „{ $word }“ traži izabrano potpolje, na primer 200a, a ne celo polje ili zapis.
condition-needs-whose = „{ $word }“ poredi dva polja, pa stoji iza { "\"whose\"" } dok je izabrano još jedno polje.

rule-no-such-set = Ne postoji skup pravila „{ $name }“. Skupovi su: { $known }.
rule-no-such-scope = Ne postoji format, baza ni maska „{ $name }“. Masku napišite s bazom: { "cobib/M" }.
rule-bad-id = „{ $id }“ ne može biti ID pravila. Upotrebite slova, cifre i crtice.
rule-needs-when = Pravilu { $id } potreban je uslov u { "\"when\"" }.
rule-mixed-each = U { "\"each\"" } stoje ili polja ili potpolja, ne i jedna i druga.
rule-not-own = Ovo mora biti mesto u samom zapisu.
rule-bad-fix = Ispravka ima { "\"set\"" } i { "\"to\"" }, { "\"replace\"" } i { "\"with\"" }, { "\"delete\"" } ili { "\"call\"" }. Celo polje se ne može postaviti, niti indikator izbrisati.

lint-needs-examples = Pravilu { $id } potreban je jedan primer u { "\"pass\"" } i jedan u { "\"fail\"" }.
lint-passes = ovaj primer treba da da nalaz, a ne daje ga.
lint-fails = ovaj primer treba da bude bez nalaza, a daje: { $message }
lint-host-not-linked = primer ima izvor, a njegov zapis nije sastavni deo ({ "001c" } je { "a" }) povezan s njim preko 4641 ili { "011a" }.
lint-no-fix = ovaj primer treba da bude ispravljen, a ispravke nema.
lint-not-mended = ispravka ne ispravlja ovaj primer.
lint-other-result =
    ispravka daje drugačiji zapis:
    { $record }

# Komande.

check-in-file = zapis { $number }
check-in-file-with-id = zapis { $number }, ID { $id }
check-totals-clean = Provereno zapisa: { $records }. Nema nalaza.
check-totals = Provereno zapisa: { $records }, s nalazima: { $faulty } ({ $levels }).
check-foreign-records = Zapisi koji nisu u formatu COMARC nisu provereni ({ $count }).
check-column-rule = Pravilo
check-column-findings = Nalazi
check-column-records = Zapisi
check-column-fixable = S ispravkom

rules-no-such-rule = Ne postoji pravilo { $id }. Nabraja ih `maska rules`.
rules-is-off = Pravilo { $id } je isključeno. Ako je u skupu, navedite ga uz --rules.
rules-set-on = Skup { $name } ({ $label }) je uključen:
rules-set-off = Skup { $name } ({ $label }) je isključen; uključuje ga --rules { $name }:
rules-linted = Pravila: { $rules }. Primeri: { $examples }. Greške: { $mistakes }.
rules-level = Nivo
rules-level-off = { $level }, isključeno
rules-standing = Pouzdanost
rules-source = Izvor
rules-for = Važi za
rules-every-record = svaki zapis
rules-set = Skup
rules-each = Za svako
rules-when = Nalaz kada
rules-message = Poruka
rules-fails = Daje nalaz
rules-passes = Ne daje nalaz
rules-host = njegov nadređeni zapis
rules-stored = njegova sačuvana verzija
rules-stored-locked = njegova sačuvana verzija, s verifikovanom tipologijom
rules-other = u katalogu
rules-fixed = posle ispravke
check-no-elements = Potpolje „{ $label }“ je upisano kao običan tekst, a ne kao elementi.
check-replacement-kind = Zapis { $id } ({ $heading }) je druge vrste ili u drugoj bazi podataka, pa se veze ne mogu preneti na njega.
condition-empty = Prazno potpolje se smatra odsutnim. Napišite { "\"no 205a\"" } ili { "\"has 205a\"" }, ili stavite reč pod navodnike.
condition-needs-quotes = { $word } bi se čitalo kao mesto u zapisu. Ako je tekst, stavite ga pod navodnike.
condition-reversed-range = Raspon ide od niže vrednosti ka višoj.
condition-backspace = sadrži kontrolni znak; obrazac sa obrnutom kosom crtom u { "TOML" } datoteci pišite pod jednostrukim navodnicima
condition-backslash-group = Grupu pišite kao ${ $group }, a ne obrnutom kosom crtom.
rule-fix-never-applies = Ova ispravka nikada ne može da se izvede: proverite šta postavlja i gde je nalaz.
check-replacement-gone = I zapis { $id } je izbrisan, a ne zamenjuje ga jedan zapis.
