# A catalogue on a network file system.

network-danger = Katalog { $path } je na mrežnom sistemu datoteka ({ $system }), gde SQLite zaključavanje ne radi: pri radu sa dva računara sačuvane izmene mogu da se izgube ili katalog može da se uništi.
network-refused = Zato nije napravljen. Opcijom --catalog ili ključem `catalog` u settings.toml navedite mesto na lokalnom disku. Ako će ga uvek otvarati samo jedan računar, tamo umesto toga možete da upišete `{ $setting }`.
network-see-doctor = `maska doctor` kaže kako da ga premestite.

# The report.

doctor-ok = u redu
doctor-not-checked = neprovereno
doctor-advice = savet
doctor-problem = Problem
doctor-title-terminal = Terminal
doctor-title-catalog = Katalog
doctor-title-config = Podešavanja
doctor-title-dictionaries = Rečnici
doctor-summary = Problema: { $problems }. Saveta: { $advice }. Neprovereno: { $skipped }.
doctor-run = Pokrenite:
doctor-run-as-root = Kao { "root" } pokrenite:

# The terminal.

doctor-no-terminal = Ulaz ili izlaz nije terminal, pa uređivač ovde ne može da radi i terminal nije proveren. Pokrenite komandu bez cevi i preusmeravanja, a preko SSH sa -t:
doctor-term = TERM je { $term }. Tasteri se čitaju onako kako ih šalje { $kind }.
doctor-term-unset = TERM nije podešen. Upišite u njega pravu vrstu terminala, na primer:
doctor-term-old = TERM je { $term }, pa uređivač ne koristi boje ni miša, a linije crta ASCII znakovima. Ako terminal može više, pokrenite:
doctor-size = Veličina prozora je { $size }.
doctor-size-small = Veličina prozora je { $size }. Povećajte ga na 80x24, za koliko je uređivač napravljen. Potrebno mu je najmanje 20x5.
doctor-size-wrong = Veličina prozora je { $real }, a uređivač bi crtao { $used }. Pokrenite:
doctor-size-unknown = Terminal ne javlja svoju veličinu, pa uređivač crta 80x24. Pravu veličinu navedite ovako:
doctor-locale = Lokalna podešavanja navode UTF-8 ({ $locale }).
doctor-locale-other = Lokalna podešavanja ne navode UTF-8 ({ $locale }). Program uvek koristi UTF-8, ali se { "screen" }, { "tmux" } i vaš uređivač teksta ravnaju po njima. Upišite u { "~/.profile" }:
doctor-draws-utf8 = Terminal prikazuje UTF-8.
doctor-draws-other = Terminal ne prikazuje UTF-8, pa će slova sa kvačicama i ćirilica biti pogrešni. U programu { "PuTTY" } izaberite UTF-8 pod { "Window > Translation" }. Umesto `screen` pokrenite `screen -U`. U { "Linux" } konzoli pokrenite `unicode_start`.
doctor-draws-outer = Program { "screen" } ili { "tmux" } prima UTF-8. Da biste videli da li ga prikazuje i terminal oko njega, pokrenite `maska doctor` van njega.
doctor-draws-unknown = Nije poznato da li terminal prikazuje UTF-8: { $cause }.
doctor-no-answer = ne javlja gde je kursor
doctor-background = posao u pozadini ne može da koristi terminal
doctor-flow-on = Kontrola toka je uključena, a uređivač je isključuje dok radi. U ljusci Ctrl-S zamrzava ekran do Ctrl-Q.
doctor-flow-off = Kontrola toka je isključena.
doctor-keys-untested = Tek proba tastera pokazuje da li tastatura šalje UTF-8 i da li je ovo { "PuTTY" }, koji se predstavlja kao { "xterm" }:
doctor-multiplexer-elsewhere = Izgleda da { "screen" } ili { "tmux" } radi na računaru sa kog ste se povezali, pa ne može da se pita. Ako nije drugačije podešeno, { "screen" } za sebe zadržava Ctrl-A, a { "tmux" } Ctrl-B.
doctor-tmux-silent = Program { "tmux" } nije javio svoje vrednosti za { "prefix" } i { "escape-time" }.
doctor-tmux-not-utf8 = Program { "tmux" } smatra da njegov terminal nije UTF-8 i crta _ umesto slova sa kvačicama. Odvojite se od sesije i pokrenite:
doctor-screen-flow = Program { "screen" } je podešen da zadrži Ctrl-S i Ctrl-Q za kontrolu toka, pa Ctrl-S zamrzava uređivač. Upišite u { "~/.screenrc" }:
doctor-prefix = { $program } je podešen da zadrži { $key } kao svoj prefiks.
doctor-prefix-free = Uređivač ne koristi taj taster.
doctor-prefix-used = Taj taster koristi i uređivač. Izaberite drugi prefiks ili do njegovih komandi dođite na drugi način.
doctor-palette = u paleti
doctor-escape-time = { $program } je podešen da zadrži Esc { $time } { "ms" }.
doctor-escape-time-long = Zato je Esc spor i može da se spoji sa sledećim tasterom. Upišite ovo u { $file } i ponovo pokrenite taj program:

# The key test.

doctor-keys-no-terminal = Za probu tastera je potreban terminal. Pokrenite je bez cevi i preusmeravanja, a preko SSH komandom { "ssh -t" }.
doctor-keys-defaults = Proba umesto toga koristi podrazumevane vrednosti.
doctor-keys-intro = Četiri tastera će pokazati koji je ovo terminal. Ako taster ništa ne prikaže, preskočite ga razmaknicom. Za izlaz otkucajte q ili pritisnite Ctrl-C.
doctor-keys-press = Pritisnite { $key }.
doctor-keys-letter = Otkucajte jedno slovo kog nema u engleskom, na primer { $letters }.
doctor-keys-free = Sada pritisnite bilo koji taster da vidite šta šalje, koji je to taster i šta pokreće. Taster koji ništa ne prikaže ne stiže do programa. Za izlaz otkucajte q ili dvaput pritisnite Ctrl-C.
doctor-key-types = upisuje se
doctor-key-starts = započinje niz tastera
doctor-key-free = bez komande
doctor-key-differs = u zapisu: { $record }; u listi: { $list }
doctor-key-unknown = nepoznat taster, pa se zanemaruje
doctor-key-garbled = nije UTF-8, pa se ne upisuje
doctor-key-other = nije taster
doctor-kind-right = Tasteri su onakvi kakve šalje { $kind }, i program ih tako i čita.
doctor-kind-outer = Program { "screen" } ili { "tmux" } prosleđuje tastere kakve šalje { $kind }, i tako se i čitaju. Terminal oko njega isprobajte van njega.
doctor-kind-wrong = Tasteri su onakvi kakve šalje { $kind }, a program ih čita kao da ih šalje { $used }.
doctor-kind-setting = Upišite ovaj red na vrh datoteke { $path }, umesto drugog koji počinje sa `terminal`, ako ga ima:
doctor-kind-unknown = Po ovim tasterima ne može da se odredi vrsta terminala.
doctor-sends-utf8 = Tastatura šalje UTF-8. Slovo je bilo { $letter }.
doctor-sends-unknown = Takvo slovo nije stiglo, pa nije poznato da li tastatura šalje UTF-8.

# The catalogue.

doctor-settings-skipped = Datoteka settings.toml sa greškom je izostavljena (vidite niže). Možda navodi drugi katalog, a ne ovaj koji se proverava.
doctor-catalog = { $path } ima verziju formata { $version } i profil { $profile }.
doctor-catalog-old = Napravite rezervnu kopiju starim izdanjem, pa pokrenite { "maska upgrade" }. Katalog nadograđuje i uređivač ili komanda koja ga menja, a staro izdanje ga posle toga ne može otvoriti.
doctor-catalog-sound = Zapisi, istorija i indeks za pretraživanje su neoštećeni.
doctor-catalog-unread = Zapisi nisu pročitani. Oštećenja u njima tražite komandom:
doctor-catalog-unsettled = Katalog nije mogao da se pročita, jer se u njega piše ili su izmene još u dnevniku. Proverava ga `maska verify`.
doctor-catalog-removed = Datoteke { $path } više nema, a njene prateće datoteke su još tu. Vratite se na najnoviju rezervnu kopiju:
doctor-can-write = Ovaj nalog može da ga čita i da piše u njega.
doctor-cannot-write = Nalog { $user } ne može da piše u { $path } ({ $owner }).
doctor-cannot-read = Nalog { $user } ne može da čita { $path } ({ $owner }).
doctor-read-only-disk = { $path } je na sistemu datoteka koji je montiran samo za čitanje. Montirajte ga za pisanje ili izaberite drugo mesto.
doctor-ask-root = Ako ovaj nalog to treba da sme, neka { "root" } to dodeli nalogu ili nekoj njegovoj grupi, ovako:
doctor-log-in-again = Dodat je u grupu { $group } posle početka ove sesije. Prijavite se ponovo i ponovo pokrenite { "screen" } ili { "tmux" }.
doctor-join-group = Neka ga { "root" } doda u grupu, a zatim se prijavite ponovo:
doctor-acl = Koje kolege mogu da pišu u njega određuje lista za kontrolu pristupa. Listu prikazuje komanda:
doctor-catalog-public = Svaki nalog na ovom računaru može da ga izmeni ili ukloni. To sprečavate komandom:
doctor-group-writes = Kolege u grupi { $group } mogu da pišu u njega (fascikla je { $owner }).
doctor-group-shut-out = Kolege u grupi { $group } nemaju potrebna prava nad { $path } ({ $owner }).
doctor-no-setgid = Nove datoteke u { $path } ne dobijaju grupu { $group }, pa nova prateća datoteka može kolegama da zatvori pristup. Pokrenite:
doctor-foreign-side-files = Pripada nalogu { $user }, a prateća datoteka drugom nalogu. Kao { "root" } pokrenite:
doctor-not-shared = Zajednička podešavanja ga navode za sve, a u njega može da piše samo { $user }.
doctor-share-folder = Da biste ga delili sa grupom { $group }, kao { "root" } pokrenite:
doctor-other-folder = Dajte katalogu zasebnu fasciklu i navedite ga tamo u settings.toml. Katalog kopira `maska backup`. Takvu fasciklu pravi { "root" } komandom:
doctor-own-home = Podesite HOME na ličnu fasciklu ovog naloga. Ako je već tako podešen, kao { "root" } pokrenite:
doctor-catalog-closed = Ovaj nalog ne može da otvori katalog, pa njegov format i zapisi nisu provereni.
doctor-one-owner = Ne deli se sa grupom ({ $owner }).
doctor-disk-local = Sistem datoteka je lokalan ({ $system }).
doctor-disk-unknown = Sistem ne javlja na kom je sistemu datoteka. Držite ga na lokalnom disku.
doctor-disk-fuse = Nije poznato da li sistem datoteka { $system } čuva datoteke na ovom računaru. Držite katalog na lokalnom disku.
doctor-disk-memory = Sistem datoteka je u memoriji ({ $system }), pa se katalog gubi pri ponovnom pokretanju računara. Da biste ga zadržali, stavite ga na disk i navedite to mesto u settings.toml:
doctor-disk-allowed = Nalazi se na mrežnom sistemu datoteka ({ $system }), što podešavanja dozvoljavaju. Nikad ga ne otvarajte sa dva računara i često pravite rezervne kopije.
doctor-disk-network = Ako ga uvek otvara samo jedan računar, upišite `{ $setting }` u settings.toml. U suprotnom neka svi izađu iz programa, a vi ga stavite na lokalni disk i navedite to mesto u settings.toml:
doctor-space = Na disku je slobodno { $free } MB.
doctor-space-low = Neka bude slobodno najmanje { $wanted } MB, da bi bilo mesta za čuvanje, vraćanje kopije i nadogradnju.
doctor-space-unknown = Disk ne javlja koliko ima slobodnog mesta.

# The config and the dictionaries.

doctor-config-loads = Podešavanja i definicije se učitavaju iz: { $folders }
doctor-config-none = Ugrađene definicije se učitavaju. Sopstvenih datoteka nema u: { $folders }
doctor-config-rest = Jedna greška može da sakrije druge. Ispravite ono što je gore navedeno ili sklonite tu datoteku, pa ponovo pokrenite `maska doctor`.
doctor-config-not-folder = { $path } je datoteka, a treba da bude fascikla u kojoj je settings.toml.
doctor-config-unreachable = U njoj je fascikla sa podešavanjima, koja se zato preskače. Proverite HOME, MASKA_CONFIG i MASKA_SITE_CONFIG.
doctor-config-dangling = { $path } je veza koja nikuda ne vodi, pa se preskače.
doctor-config-unused = { $path } nema dejstva, jer program ne traži datoteku s tim imenom. Preimenujte je ili je premestite u fasciklu za njenu vrstu.
doctor-site-writable = U { $path } ({ $owner }) ne piše samo { "root" }, pa i drugi mogu da ga izmene za sve. Kao { "root" } pokrenite:
doctor-site-unreadable = Kolege ne mogu da čitaju { $path } ({ $owner }). Kao { "root" } pokrenite:
doctor-user-permissions = { $path } nema dejstva u korisnikovoj fascikli. Premestite je u { $site }.
doctor-user-reindexes = Kolege nemaju ove vaše datoteke, pa se zajednički katalog ponovo indeksira ili proverava kad god se smenite. Premestite ih u { $site } ili ih uklonite:
doctor-drafts = Nacrti se čuvaju u { $path }.
doctor-spelling-off = Provera pravopisa je isključena u podešavanjima.
doctor-spelling-unknown = Iz profila i datoteke spelling.toml ne može da se odredi koji su rečnici potrebni.
doctor-dictionary = Rečnik za { $code } se učitava: { $path }
doctor-dictionary-broken = Rečnik ne može da se pročita. Instalirajte ga ponovo. { $reason }
doctor-dictionary-missing = Pravopis na jeziku { $code } se ne proverava, jer rečnika { $name } nema u { $folders }. Instalirajte ga.
doctor-not-folder = { $path } je datoteka, a mora biti fascikla. Premestite je.
doctor-unknown-account = { $path } navodi { $name }, a na ovom računaru nema takvog naloga ni grupe. Ispravite ime ili ga napravite.
doctor-stopped-writer = Niko ne može da sačuva zapis, jer katalog drži zaključan { $who }. Neka vlasnik nastavi taj proces komandom `fg` ili neka ga prekine.
