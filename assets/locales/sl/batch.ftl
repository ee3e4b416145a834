## Koraki

batch-expected = Pričakovano: { $wanted }; namesto tega piše »{ $found }«.
batch-expected-more = Korak se konča prezgodaj. Pričakovano: { $wanted }.
batch-extra-words = Korak je popoln že pred »{ $word }«. Besedilo iz več besed dajte v narekovaje, pogoj pa začnite z »when«.
batch-open-quote = Ta narekovaj ni zaprt.
batch-a-step = korak, na primer »delete 992«
batch-a-path = polje ali podpolje, na primer 992 ali 210a
batch-a-field = polje, na primer 702
batch-a-subfield = eno podpolje, na primer 210a
batch-a-text = besedilo
batch-an-indicator = indikator: en znak ali # za prazno
batch-a-rule = ID pravila ali »all«
batch-a-recipe = ime recepta
batch-one-of = eno od: { $names }
batch-no-such-step = Noben korak se ne začne z »{ $word }«. Koraki so: { $known }.
batch-no-such-step-near = Noben korak se ne začne z »{ $word }«. Ste mislili »{ $near }«?
batch-about-the-record = Ta korak se nanaša na ves zapis, zato se njegov pogoj začne z »when«.
batch-other-field = { $target } ni v polju { $field }. Za pogoj o drugem polju napišite »when has { $field } whose ...«.
batch-empty-value = Vrednost je prazna. Podpolje odstrani korak »delete«.
batch-bad-field = Polje napišite kot v besedilni obliki, na primer: add 300 ## $a Ov. nasl.
batch-change-subfield = Za »change« stoji oznaka polja, indikator ali »case«. Za podpolje uporabite »set«, »replace« ali »move«.
batch-nothing-to-find = Iskano besedilo je prazno.
batch-no-such-group = Regularni izraz nima skupine { $group }. Za znak dolarja napišite $$.

## Recepti in tabele

batch-no-such-recipe = Take datoteke ni, prav tako ne recepta s tem imenom. Recepti so: { $known }.
batch-no-steps = Recept nima nobenega koraka.
batch-recipe-circle = Recept zaganja samega sebe.
batch-table-twice = »{ $old }« ima dve zamenjavi: »{ $one }« in »{ $other }«.
batch-table-columns = Vrstica ima dve celici, staro in novo vrednost. Ta jih ima { $count }.
batch-table-no-old = Vrstica ima novo vrednost, stare pa ne.
batch-table-line-break = Celica sega čez več vrstic. Je narekovaj ostal odprt?
batch-table-empty = Tabela nima nobene vrstice s staro in novo vrednostjo.
batch-table-not-text = To ni besedilna datoteka ali pa njenega kodiranja ni mogoče ugotoviti. Tabelo shranite kot »CSV UTF-8«.
batch-bad-name = Ime vsebuje le črke, števke, presledke in vezaje.
batch-name-taken = Recept s tem imenom že obstaja.
batch-no-folder = Ni mape z nastavitvami, v katero bi ga shranili.
batch-newer-file = Datoteko { $path } je zapisala novejša izdaja programa, zato ostane, kakršna je.

## Predogledi

batch-id-changed = Shranjeni zapis obdrži svoj ID.
batch-nothing-left = Od zapisa ne bi ostalo nič.
batch-would-change = Spremenilo bi se zapisov: { $count } od { $records }.
batch-changed = Spremenjenih zapisov: { $count } od { $records }.
batch-refused-count = Zavrnjenih: { $count }.
batch-left-out-count = Izpuščenih: { $count }.
batch-mended-count = Odpravljene ugotovitve: { $findings }
batch-caused-count = Nove ugotovitve: { $findings }
batch-mends = odpravi
batch-causes = povzroči
batch-refused = Zavrnjeno: { $reason }

## maska fix

fix-step = korak { $number }
fix-record = Zapis { $number }
fix-record-with-id = Zapis { $number } (ID { $id })
fix-preview-only = Nič ni bilo spremenjeno. Dodajte --apply, da se spremembe izvedejo.
fix-applied = To je paket { $batch }. Razveljavi ga: maska undo { $batch }
fix-backup = Prejšnja datoteka je ohranjena kot { $path }
fix-not-changing = --leave-out navaja zapise, ki jih recept ne spremeni: { $ids }.

## V urejevalniku

batch-still-looking = Pregledovanje zapisov še teče.
job-stop = Ustavi
job-broke-off = Delo se je prekinilo.

overview-findings = { $count } { $count ->
        [one] ugotovitev
        [two] ugotovitvi
        [few] ugotovitve
       *[other] ugotovitev
    }
overview-counts = ugotovitev: { $findings }, zapisov: { $records }
overview-nothing = Noben zapis nima ugotovitev.
overview-fix-all = Popravi vse
overview-help = Vsaka vrstica je pravilo s številom svojih ugotovitev. Njegove zapise lahko obdelate enega za drugim, si ogledate predogled popravka pravila na vseh ali jih popravite z receptom.

worklist-counts = opravljeno { $done }, preskočeno { $skipped }, ostane { $left }
worklist-none = Nedokončanega delovnega seznama ni. Naredite ga iz pregleda ugotovitev ali iz iskanja.
worklist-ended = Konec delovnega seznama
worklist-skipped-wait = Preskočeni zapisi počakajo, da ta delovni seznam nadaljujete.
worklist-first = To je prvi zapis delovnega seznama.
worklist-no-fix = Ta ugotovitev nima svojega popravka. Popravite ta zapis ročno in ukaz ponovite.

preview-title = Predogled
preview-apply = Izvedi
preview-applying = Izvajanje paketa
preview-changes = Spremembe
preview-whole = Vse spremembe zapisa
preview-left-out = izpuščen
preview-refused = zavrnjen
preview-nothing = Ni spremembe, ki bi se izvedla.
preview-changed = Spremenjenih zapisov: { $count }.
preview-batch = To je paket { $batch }. Razveljavitev: { $key }.
preview-help = Spremenjeno ni še nič. Zapis z oznako F je zavrnjen in ostane, kakršen je. Preslednica zapis izpusti ali ga vrne. Izvedejo se vse druge spremembe ali nobena.

undo-none = Ni paketa, ki bi ga lahko razveljavili.
undo-none-in-file = Odkar je datoteka odprta, ni bil izveden noben paket. Prejšnji je ob njej pustil kopijo .bak.
undo-explained = Zapisi se vrnejo v prejšnje stanje. Tisti, ki so bili medtem spremenjeni, ostanejo, kakršni so, in bodo navedeni.
undo-leave = Pusti, kot je
undo-take-back = Razveljavi
undo-restored = Povrnjenih zapisov: { $count }.

recipe-all = vsi zapisi
recipe-add-step = Dodaj korak
recipe-remove-step = Odstrani
recipe-results = Kaj bi se zgodilo
recipe-empty = Recept nima korakov. Korak doda { $key }.
recipe-unfilled = Izpolnite korak { $number }.
recipe-name = Ime iz črk, števk in vezajev:
recipe-kept = Recept je shranjen kot { $path }
recipe-help = Koraki se po vrsti izvedejo na vsakem zapisu, nič pa se ne spremeni, dokler predogleda ne potrdite. V oznaki polja je X katera koli števka. Pogoj koraka se preveri za vsako polje, ki bi ga korak spremenil. V seznam korakov lahko vpišete tudi cel korak, kot za ukaz fix.
recipe-kind = { $kind ->
        [replace] Zamenjaj besedilo
        [set] Nastavi podpolje
        [delete] Izbriši polja ali podpolja
        [add] Dodaj podpolje
        [add-field] Dodaj polje
        [map] Zamenjaj celo vrednost ali kodo
        [table] Zamenjaj vrednosti po tabeli iz datoteke CSV
        [pattern] Zamenjaj z regularnim izrazom
        [move] Premakni podpolje
        [copy] Kopiraj podpolje ali polje
        [tag] Spremeni oznako polja
        [ind1] Nastavi prvi indikator
        [ind2] Nastavi drugi indikator
        [case] Spremeni velike in male črke
        [transliterate] Cirilica v latinico ali obratno
        [normalize] Sestavi črke z diakritičnimi znaki
        [trim] Odstrani odvečne presledke
        [drop] Odstrani prazna podpolja
        [strip] Odstrani ločila, ki jih doda program
        [link] Poveži značnice z normativnimi zapisi
        [delete-record] Izbriši cel zapis
        [repeats] Odstrani ponovljena polja in podpolja
        [split] Razdeli podpolje
        [join] Združi podpolja
        [build] Sestavi vrednost iz drugih podpolj
        [sort] Razvrsti polja
       *[fix] Uporabi popravek pravila
    }
recipe-blank = { $blank ->
        [place] Polje ali podpolje
        [subfield] Podpolje
        [tag] Polje
        [field] Novo polje
        [find] Iskano besedilo
        [pattern] Regularni izraz
        [new] Zamenjaj z
        [old] Stara vrednost
        [value] Nova vrednost
        [table] Datoteka
        [target] V
        [indicator] Indikator
        [case] Črke
        [script] Pisava
        [rule] Pravilo
        [headings] Polje
        [even] Tudi če ima
        [separator] Ločilo
        [parts] V
        [subfields] Podpolja
        [code] V
        [template] Sestavljena iz
        [key] Po podpolju
        [when] Samo kadar
       *[step] Korak
    }
recipe-example = npr. { $example }

macro-title = Makro
macro-unnamed = (nazadnje posneti)
macro-recording = Tipke se snemajo. Snemanje konča { $key }.
macro-empty = Posneta ni bila nobena tipka.
macro-name = Ime makra. Brez imena se ohrani do naslednjega snemanja.
macro-kept = Makro je shranjen. Izvede ga { $key }.
macro-none = Nimate nobenega makra. Posname ga { $key }.
macro-not-for-many = Makro za več zapisov jih sme le urejati, ta pa vsebuje ukaz »{ $command }«.
macro-left-open = Makro se konča, ko je seznam ali vprašanje še odprto.
recipe-unkept = Recept ni shranjen
