# Oštećenja, rezervne kopije, nadogradnje, zaključavanje i dozvole.

catalog-empty = Datoteka { $path } je prazna, pa nije katalog. Ako je bila katalog, izgubila je sav sadržaj: komandom `maska restore` vratite se na rezervnu kopiju.
catalog-replaced = Katalog { $path } je uklonjen ili zamenjen pošto ga je program otvorio, pa se u njega ne može ništa sačuvati. Izađite iz programa i pokrenite ga ponovo; nesačuvani rad ostaje kao nacrt.
catalog-written-meanwhile = Neko je pisao u { $path } tokom čitanja, pa rezultat može biti pogrešan ili nepotpun. Nemojte ga koristiti. Pokušajte ponovo.
catalog-locked-by = Katalog drži zaključan { $who }. Ništa nije izmenjeno. Pokušajte ponovo kada taj program nastavi ili završi rad.
catalog-waiting-for = Čeka se katalog, koji drži zaključan { $who }.
catalog-in-use = Datoteku { $path } koristi { $who }, pa ostaje neizmenjena. Pokušajte ponovo kada je svi zatvore.
catalog-write-failed = U katalog nije moglo da se piše: dostignuta je kvota ili ograničenje veličine datoteka, ili je otkazao disk. Ništa nije izmenjeno.
catalog-another-program = drugi program
catalog-process = { $who } (proces { $pid })
catalog-process-stopped = { $who } (proces { $pid }, zaustavljen)
catalog-size = zapisa: { $records }, verzija: { $versions }, izmena: { $changes }
catalog-stage-upgrading = Katalog se nadograđuje na 2. verziju formata. To se dešava jednom.
catalog-stage-verifying = Provera celovitosti
upgrade-waits = Katalog se do nadogradnje može samo čitati, a ne može se nadograditi dok ga koristi { $who }. Pokrenite program ponovo kada ga svi zatvore.

damage-file = Datoteka kataloga je oštećena.
damage-run-verify = `maska verify` kaže šta je oštećeno i šta da se radi.
damage-record = Zapis { $id } je oštećen.
damage-version = Verzija { $version } zapisa { $id } je oštećena.
damage-history = Istorija zapisa { $id } je oštećena: nedostaje jedna verzija.
damage-change = Izmena { $id } u istoriji je oštećena.
damage-count = Spisak zapisa je oštećen: u njemu ih je { $found } od { $stored }.
damage-in-records = Oštećena je stranica datoteke koja sadrži zapise.
damage-in-history = Oštećena je stranica datoteke koja sadrži spisak izmena.
damage-in-list = Oštećena je stranica datoteke koja sadrži spisak zapisa.
damage-in-index = Oštećena je stranica datoteke koja sadrži indeks za pretraživanje.
damage-in-other = Oštećena je stranica datoteke koja ne sadrži zapise.
damage-record-checksums = Kod ovih zapisa jedna od verzija ne odgovara kontrolnom zbiru: { $ids }.
damage-change-checksums = Ove izmene ne odgovaraju kontrolnom zbiru: { $ids }.
damage-record-counts = Ovi zapisi nisu navedeni sa svim svojim verzijama: { $ids }.
damage-change-counts = Ove izmene nemaju onoliko zapisa koliko su napravile: { $ids }.
damage-terms = Indeks za pretraživanje je pogrešan za ove zapise: { $ids }.
damage-keys = Indeks odrednica i brojeva je pogrešan za ove zapise: { $ids }.

lost-records = Zapisi koji se ne mogu pročitati ({ $count }): { $ids }.
lost-unnamed = Izgubljeni su zapisi koji se ne mogu nabrojati, a neki pročitani mogu biti starije verzije.
lost-versions = Starije verzije zapisa koje se ne mogu pročitati: { $count }.
lost-changes = Deo spiska izmena ne može se pročitati.
lost-latest-saves = Poslednje sačuvane izmene su izgubljene: još su bile u dnevniku kataloga, datoteci čije se ime završava sa `-wal`, a ona je oštećena ili je nema.
rescue-done = Katalog je oštećen. Spaseno zapisa: { $count }.

verify-sound = Datoteka { $path } je neoštećena i cela ({ $size }).
verify-links-sound = Svaka veza vodi do svog zapisa.
verify-links-faulty = Veze koje ne vode nikuda ili vode do zapisa koji nikada nije imao njihov tekst ({ $count }):
verify-link = Zapis { $id }: { $fault }
verify-links-advice = To nije oštećenje datoteke. `maska check` nabraja sve takve veze, a uređivač nudi ispravke.
verify-damaged = Datoteka { $path } je oštećena ili ju je izmenio drugi program.
verify-advice-repair =
    Nijedan zapis i ništa iz istorije nije izgubljeno. Da bi se ostalo ponovo izgradilo, neka svi izađu iz programa, pa pokrenite:
      `maska verify --repair`
verify-advice-go-on =
    Sve što je sačuvano pre njih je neoštećeno. Da biste nastavili odatle, neka svi izađu iz programa, pa pokrenite ovu komandu i u `maska history` pogledajte šta treba ponoviti:
      `maska verify --repair`
verify-advice-restore =
    Neka svi izađu iz programa. Zatim sačuvajte ono što se može pročitati, vratite se na najnoviju rezervnu kopiju i uvezite kasniji rad:
      `maska export --skip-damaged -o rescued.txt`
      `maska restore BACKUP`
      `maska import rescued.txt --existing replace`
    Ako je ova datoteka rezervna kopija, upotrebite stariju.
verify-repaired = Datoteka { $path } je popravljena ({ $size }).

backup-verified = Kopija je proverena ({ $size }).
backup-kept = Prethodna rezervna kopija ima izmene kojih nema u ovom katalogu, pa je sačuvana kao { $path }.
restore-done = Katalog { $path } je vraćen iz { $backup } ({ $size }).
restore-kept = Prethodna datoteka je sačuvana kao { $path }.
restore-damaged = Rezervna kopija { $path } je oštećena, pa katalog ostaje neizmenjen. { $what } Upotrebite stariju kopiju.

history-partly-undone = (delimično opozvano izmenom { $by })
undo-last-is = Vaš poslednji neopozvani paket ({ $when }): { $change }
undo-question = Da li da se opozove? Otkucajte d za da ili bilo šta drugo za ne i pritisnite Enter.
undo-finish-later = Kada opozovete kasnije izmene tih zapisa, `maska undo { $batch }` opoziva i ostatak.

typology-is-locked = Tipologija zapisa { $id } je verifikovana, pa se 001t i 970 ne mogu menjati. Ništa nije sačuvano.
typology-unlocked = Tipologija zapisa { $id } je otključana. 001t i 970 se ponovo mogu menjati.
typology-not-locked = Tipologija zapisa { $id } nije zaključana.

permission-refused = { $action ->
    [verify] Ovaj nalog ne sme da verifikuje tipologiju.
    [unlock] Ovaj nalog ne sme da otključa tipologiju.
    [delete] Ovaj nalog ne sme da briše zapise.
    [restore] Ovaj nalog ne sme da vrati ili popravi katalog.
   *[batch] Ovaj nalog ne sme da uvozi, primenjuje pakete niti da ih opoziva.
}
permission-only = { $path } to dozvoljava samo: { $who }.
permission-nobody = { $path } to ne dozvoljava nikome.
