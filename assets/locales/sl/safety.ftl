# Poškodbe, varnostne kopije, nadgradnje, zaklepanje in dovoljenja.

catalog-empty = Datoteka { $path } je prazna, zato ni katalog. Če je bila katalog, je izgubila vso vsebino: z `maska restore` se vrnite na varnostno kopijo.
catalog-replaced = Katalog { $path } je bil odstranjen ali zamenjan, potem ko ga je program odprl, zato vanj ni mogoče shranjevati. Zaprite program in ga znova zaženite; neshranjeno delo ostane kot osnutek.
catalog-written-meanwhile = V { $path } je nekdo pisal med branjem, zato je rezultat lahko napačen ali nepopoln. Ne uporabite ga. Poskusite znova.
catalog-locked-by = Katalog ima zaklenjen { $who }. Nič ni spremenjeno. Poskusite znova, ko se ta program nadaljuje ali konča.
catalog-waiting-for = Čakanje na katalog, ki ga ima zaklenjenega { $who }.
catalog-in-use = Datoteko { $path } uporablja { $who }, zato ostaja nespremenjena. Poskusite znova, ko jo vsi zaprejo.
catalog-write-failed = V katalog ni bilo mogoče pisati: dosežena je kvota ali omejitev velikosti datotek ali pa je odpovedal disk. Nič ni spremenjeno.
catalog-another-program = drug program
catalog-process = { $who } (proces { $pid })
catalog-process-stopped = { $who } (proces { $pid }, ustavljen)
catalog-size = zapisov: { $records }, različic: { $versions }, sprememb: { $changes }
catalog-stage-upgrading = Katalog se nadgrajuje na 2. različico formata. To se zgodi enkrat.
catalog-stage-verifying = Preverjanje celovitosti
upgrade-waits = Katalog je do nadgradnje mogoče samo brati, nadgraditi pa ga ni mogoče, dokler ga uporablja { $who }. Program znova zaženite, ko katalog vsi zaprejo.

damage-file = Datoteka kataloga je poškodovana.
damage-run-verify = `maska verify` pove, kaj je poškodovano in kaj storiti.
damage-record = Zapis { $id } je poškodovan.
damage-version = Različica { $version } zapisa { $id } je poškodovana.
damage-history = Zgodovina zapisa { $id } je poškodovana: ena različica manjka.
damage-change = Sprememba { $id } v zgodovini je poškodovana.
damage-count = Seznam zapisov je poškodovan: v njem jih je { $found } od { $stored }.
damage-in-records = Poškodovana je stran datoteke, ki vsebuje zapise.
damage-in-history = Poškodovana je stran datoteke, ki vsebuje seznam sprememb.
damage-in-list = Poškodovana je stran datoteke, ki vsebuje seznam zapisov.
damage-in-index = Poškodovana je stran datoteke, ki vsebuje iskalni indeks.
damage-in-other = Poškodovana je stran datoteke, ki ne vsebuje zapisov.
damage-record-checksums = Pri teh zapisih se ena od različic ne ujema s kontrolno vsoto: { $ids }.
damage-change-checksums = Te spremembe se ne ujemajo s kontrolno vsoto: { $ids }.
damage-record-counts = Ti zapisi niso navedeni z vsemi svojimi različicami: { $ids }.
damage-change-counts = Te spremembe nimajo toliko zapisov, kolikor so jih naredile: { $ids }.
damage-terms = Iskalni indeks je napačen za te zapise: { $ids }.
damage-keys = Indeks značnic in številk je napačen za te zapise: { $ids }.

lost-records = Zapisi, ki jih ni mogoče prebrati ({ $count }): { $ids }.
lost-unnamed = Izgubljeni so zapisi, ki jih ni mogoče našteti, nekateri prebrani pa so lahko starejše različice.
lost-versions = Starejše različice zapisov, ki jih ni mogoče prebrati: { $count }.
lost-changes = Dela seznama sprememb ni mogoče prebrati.
lost-latest-saves = Zadnja shranjevanja so izgubljena: bila so še v dnevniku kataloga, datoteki s končnico `-wal`, ta pa je poškodovana ali je ni več.
rescue-done = Katalog je poškodovan. Rešenih zapisov: { $count }.

verify-sound = Datoteka { $path } je nepoškodovana in cela ({ $size }).
verify-links-sound = Vsaka povezava vodi do svojega zapisa.
verify-links-faulty = Povezave, ki ne vodijo nikamor ali vodijo do zapisa, ki nikoli ni imel njihovega besedila ({ $count }):
verify-link = Zapis { $id }: { $fault }
verify-links-advice = To ni poškodba datoteke. `maska check` našteje vse take povezave, urejevalnik pa ponudi popravke.
verify-damaged = Datoteka { $path } je poškodovana ali pa jo je spremenil drug program.
verify-advice-repair =
    Noben zapis in nič iz zgodovine ni izgubljeno. Za obnovo ostalega naj vsi zaprejo program, nato zaženite:
      `maska verify --repair`
verify-advice-go-on =
    Vse, kar je bilo shranjeno pred njimi, je nepoškodovano. Za nadaljevanje naj vsi zaprejo program, nato zaženite ta ukaz in v `maska history` poglejte, kaj je treba ponoviti:
      `maska verify --repair`
verify-advice-restore =
    Vsi naj zaprejo program. Nato shranite, kar je mogoče prebrati, se vrnite na najnovejšo varnostno kopijo in uvozite poznejše delo:
      `maska export --skip-damaged -o rescued.txt`
      `maska restore BACKUP`
      `maska import rescued.txt --existing replace`
    Če je ta datoteka varnostna kopija, uporabite starejšo.
verify-repaired = Datoteka { $path } je popravljena ({ $size }).

backup-verified = Kopija je preverjena ({ $size }).
backup-kept = Prejšnja varnostna kopija ima spremembe, ki jih ta katalog nima, zato je ohranjena kot { $path }.
restore-done = Katalog { $path } je obnovljen iz { $backup } ({ $size }).
restore-kept = Prejšnja datoteka je ohranjena kot { $path }.
restore-damaged = Varnostna kopija { $path } je poškodovana, zato katalog ostaja nespremenjen. { $what } Uporabite starejšo kopijo.

history-partly-undone = (delno razveljavljeno s spremembo { $by })
undo-last-is = Vaš zadnji nerazveljavljeni paket ({ $when }): { $change }
undo-question = Ga želite razveljaviti? Vtipkajte d za da ali kar koli drugega za ne in pritisnite Enter.
undo-finish-later = Ko razveljavite poznejše spremembe teh zapisov, `maska undo { $batch }` razveljavi še ostalo.

typology-is-locked = Tipologija zapisa { $id } je verificirana, zato 001t in 970 ni mogoče spremeniti. Nič ni shranjeno.
typology-unlocked = Tipologija zapisa { $id } je odklenjena. 001t in 970 je spet mogoče spremeniti.
typology-not-locked = Tipologija zapisa { $id } ni zaklenjena.

permission-refused = { $action ->
    [verify] Ta račun ne sme verificirati tipologije.
    [unlock] Ta račun ne sme odkleniti tipologije.
    [delete] Ta račun ne sme brisati zapisov.
    [restore] Ta račun ne sme obnoviti ali popraviti kataloga.
   *[batch] Ta račun ne sme uvažati, izvajati paketov ali jih razveljavljati.
}
permission-only = { $path } to dovoljuje samo: { $who }.
permission-nobody = { $path } tega ne dovoljuje nikomur.
