## Koraci

batch-expected = Očekuje se { $wanted }, a stoji „{ $found }“.
batch-expected-more = Korak se prerano završava. Očekuje se { $wanted }.
batch-extra-words = Korak je potpun pre „{ $word }“. Tekst od više reči stavite pod navodnike, a uslov počnite rečju { "when" }.
batch-open-quote = Ovaj navodnik nije zatvoren.
batch-a-step = korak, na primer { "delete 992" }
batch-a-path = polje ili potpolje, na primer 992 ili 210a
batch-a-field = polje, na primer 702
batch-a-subfield = jedno potpolje, na primer 210a
batch-a-text = tekst
batch-an-indicator = indikator: jedan znak, ili # za prazno
batch-a-rule = ID pravila ili { "all" }
batch-a-recipe = naziv recepta
batch-one-of = jedno od: { $names }
batch-no-such-step = Nijedan korak ne počinje sa „{ $word }“. Koraci su: { $known }.
batch-no-such-step-near = Nijedan korak ne počinje sa „{ $word }“. Da li ste mislili „{ $near }“?
batch-about-the-record = Ovaj korak se odnosi na ceo zapis, pa njegov uslov počinje rečju { "when" }.
batch-other-field = { $target } nije u polju { $field }. Za uslov o drugom polju napišite { "when has" } { $field } { "whose" } ...
batch-empty-value = Vrednost je prazna. Potpolje se uklanja korakom { "delete" }.
batch-bad-field = Napišite polje kao u tekstualnom obliku, na primer: { "add" } 300 ## $a Kor. nasl.
batch-change-subfield = Uz { "change" } ide oznaka polja, indikator ili { "case" }. Za potpolje upotrebite { "set" }, { "replace" } ili { "move" }.
batch-nothing-to-find = Tekst koji se traži je prazan.
batch-no-such-group = Regularni izraz nema grupu { $group }. Za znak dolara napišite $$.

## Recepti i tabele

batch-no-such-recipe = Ne postoji takva datoteka ni recept tog naziva. Recepti su: { $known }.
batch-no-steps = Recept nema nijedan korak.
batch-recipe-circle = Recept pokreće samog sebe.
batch-table-twice = „{ $old }“ ima dve zamene: „{ $one }“ i „{ $other }“.
batch-table-columns = Red ima dve ćelije, staru i novu vrednost. Ovaj ih ima { $count }.
batch-table-no-old = Red ima novu vrednost, a nema staru.
batch-table-line-break = Ćelija se proteže na više redova. Da li je navodnik ostao otvoren?
batch-table-empty = Tabela nema nijedan red sa starom i novom vrednošću.
batch-table-not-text = Ovo nije tekstualna datoteka ili se njen kodni raspored ne može utvrditi. Sačuvajte tabelu kao „CSV UTF-8“.
batch-bad-name = Naziv sadrži samo slova, cifre, razmake i crtice.
batch-name-taken = Recept tog naziva već postoji.
batch-no-folder = Nema fascikle s podešavanjima u kojoj bi se sačuvao.
batch-newer-file = Datoteku { $path } napisalo je novije izdanje programa, pa ostaje kakva jeste.

## Pregledi

batch-id-changed = Sačuvani zapis zadržava svoj ID.
batch-nothing-left = Od zapisa ne bi ostalo ništa.
batch-would-change = Promenilo bi se zapisa: { $count } od { $records }.
batch-changed = Promenjeno zapisa: { $count } od { $records }.
batch-refused-count = Odbijeno: { $count }.
batch-left-out-count = Izostavljeno: { $count }.
batch-mended-count = Otklonjeni nalazi: { $findings }
batch-caused-count = Novi nalazi: { $findings }
batch-mends = otklanja
batch-causes = izaziva
batch-refused = Odbijeno: { $reason }

## maska fix

fix-step = korak { $number }
fix-record = Zapis { $number }
fix-record-with-id = Zapis { $number } (ID { $id })
fix-preview-only = Ništa nije promenjeno. Dodajte --apply da bi se izmene unele.
fix-applied = Ovo je paket { $batch }. Opoziva ga: { "maska undo" } { $batch }
fix-backup = Pređašnja datoteka je sačuvana kao { $path }
fix-not-changing = --leave-out navodi zapise koje recept ne menja: { $ids }.

## U uređivaču

batch-still-looking = Zapisi se još pregledaju.
job-stop = Prekini
job-broke-off = Posao je prekinut.

overview-findings = { $count } { $count ->
        [one] nalaz
       *[other] nalaza
    }
overview-counts = nalaza: { $findings }, zapisa: { $records }
overview-nothing = Nijedan zapis nema nalaza.
overview-fix-all = Ispravi sve
overview-help = Svaki red je jedno pravilo, s brojem svojih nalaza. Njegove zapise možete obraditi jedan po jedan, pregledati šta bi u svima promenila ispravka samog pravila ili ih ispraviti receptom.

worklist-counts = urađeno { $done }, preskočeno { $skipped }, ostalo { $left }
worklist-none = Nema nezavršene radne liste. Napravite je iz pregleda nalaza ili iz pretraživanja.
worklist-ended = Kraj radne liste
worklist-skipped-wait = Preskočeni zapisi čekaju dok ne nastavite ovu radnu listu.
worklist-first = Ovo je prvi zapis radne liste.
worklist-no-fix = Ovaj nalaz nema svoju ispravku. Ispravite ovaj zapis ručno, pa ponovite komandu.

preview-title = Pregled izmena
preview-apply = Primeni
preview-applying = Primena paketa
preview-changes = Izmene
preview-whole = Sve izmene zapisa
preview-left-out = izostavljen
preview-refused = odbijen
preview-nothing = Nema izmene koja bi se primenila.
preview-changed = Promenjeno zapisa: { $count }.
preview-batch = Ovo je paket { $batch }. Opoziv: { $key }.
preview-help = Još ništa nije promenjeno. Zapis s oznakom { "F" } je odbijen i ostaje kakav jeste. Razmaknica izostavlja zapis ili ga vraća. Primenom se unose sve ostale izmene ili nijedna.

undo-none = Nema paketa koji bi se opozvao.
undo-none-in-file = Otkako je datoteka otvorena, nije primenjen nijedan paket. Raniji je pored nje ostavio kopiju { ".bak" }.
undo-explained = Zapisi se vraćaju u pređašnje stanje. Oni koji su u međuvremenu menjani ostaju kakvi jesu i biće navedeni.
undo-leave = Ostavi kako jeste
undo-take-back = Opozovi
undo-restored = Vraćeno zapisa: { $count }.

recipe-all = svi zapisi
recipe-add-step = Dodaj korak
recipe-remove-step = Ukloni
recipe-results = Šta bi se desilo
recipe-empty = Recept nema koraka. Korak dodaje { $key }.
recipe-unfilled = Popunite korak { $number }.
recipe-name = Naziv, od slova, cifara i crtica:
recipe-kept = Recept je sačuvan kao { $path }
recipe-help = Koraci se redom izvršavaju nad svakim zapisom, a ništa se ne menja dok ne primenite pregledane izmene. U oznaci polja { "X" } je bilo koja cifra. Uslov koraka proverava se za svako polje koje bi korak promenio. U listu koraka možete upisati i ceo korak, kao za komandu { "fix" }.
recipe-kind = { $kind ->
        [replace] Zameni tekst
        [set] Postavi potpolje
        [delete] Izbriši polja ili potpolja
        [add] Dodaj potpolje
        [add-field] Dodaj polje
        [map] Zameni celu vrednost ili kod
        [table] Zameni vrednosti po tabeli iz CSV datoteke
        [pattern] Zameni regularnim izrazom
        [move] Premesti potpolje
        [copy] Kopiraj potpolje ili polje
        [tag] Promeni oznaku polja
        [ind1] Postavi prvi indikator
        [ind2] Postavi drugi indikator
        [case] Promeni velika i mala slova
        [transliterate] Ćirilica u latinicu ili obrnuto
        [normalize] Spoji slova s dijakriticima
        [trim] Ukloni suvišne razmake
        [drop] Ukloni prazna potpolja
        [strip] Ukloni interpunkciju koju dodaje program
        [link] Poveži odrednice sa normativnim zapisima
        [delete-record] Izbriši ceo zapis
        [repeats] Ukloni ponovljena polja i potpolja
        [split] Podeli potpolje
        [join] Spoji potpolja
        [build] Sastavi vrednost od drugih potpolja
        [sort] Sortiraj polja
       *[fix] Primeni ispravku pravila
    }
recipe-blank = { $blank ->
        [place] Polje ili potpolje
        [subfield] Potpolje
        [tag] Polje
        [field] Novo polje
        [find] Traženi tekst
        [pattern] Regularni izraz
        [new] Zameni sa
        [old] Stara vrednost
        [value] Nova vrednost
        [table] Datoteka
        [target] U
        [indicator] Indikator
        [case] Slova
        [script] Pismo
        [rule] Pravilo
        [headings] Polje
        [even] Čak i ako ima
        [separator] Razdelnik
        [parts] U
        [subfields] Potpolja
        [code] U
        [template] Sastavljena od
        [key] Po potpolju
        [when] Samo kada
       *[step] Korak
    }
recipe-example = npr. { $example }

macro-title = Makro
macro-unnamed = (poslednji snimljeni)
macro-recording = Tasteri se snimaju. Snimanje završava { $key }.
macro-empty = Nijedan taster nije snimljen.
macro-name = Naziv makroa. Bez naziva se čuva do sledećeg snimanja.
macro-kept = Makro je sačuvan. Izvršava ga { $key }.
macro-none = Nemate nijedan makro. Snima ga { $key }.
macro-not-for-many = Makro za više zapisa sme samo da ih uređuje, a ovaj sadrži komandu „{ $command }“.
macro-left-open = Makro se završava dok je lista ili pitanje još otvoreno.
recipe-unkept = Recept nije sačuvan
