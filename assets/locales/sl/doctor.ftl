# A catalogue on a network file system.

network-danger = Katalog { $path } je na omrežnem datotečnem sistemu ({ $system }), kjer zaklepanje SQLite ne deluje: pri uporabi z dveh računalnikov se lahko shranjene spremembe izgubijo ali pa se katalog uniči.
network-refused = Zato ni bil ustvarjen. Z --catalog ali s `catalog` v settings.toml navedite mesto na krajevnem disku. Če ga bo vedno odpiral en sam računalnik, lahko tja namesto tega vpišete `{ $setting }`.
network-see-doctor = `maska doctor` pove, kako ga premakniti.

# The report.

doctor-ok = v redu
doctor-not-checked = nepreverjeno
doctor-advice = nasvet
doctor-problem = TEŽAVA
doctor-title-terminal = Terminal
doctor-title-catalog = Katalog
doctor-title-config = Nastavitve
doctor-title-dictionaries = Slovarji
doctor-summary = Težav: { $problems }. Nasvetov: { $advice }. Nepreverjeno: { $skipped }.
doctor-run = Zaženite:
doctor-run-as-root = Kot root zaženite:

# The terminal.

doctor-no-terminal = Vhod ali izhod ni terminal, zato urejevalnik tu ne more teči in terminal ni preverjen. Ukaz zaženite brez cevi in preusmeritve, prek SSH pa z -t:
doctor-term = TERM je { $term }. Tipke se berejo, kot jih pošilja { $kind }.
doctor-term-unset = TERM ni nastavljen. Vanj vpišite pravo vrsto terminala, na primer:
doctor-term-old = TERM je { $term }, zato urejevalnik ne uporablja barv in miške, črte pa riše z znaki ASCII. Če terminal zmore več, zaženite:
doctor-size = Okno meri { $size }.
doctor-size-small = Okno meri { $size }. Povečajte ga na 80x24, za kolikor je urejevalnik narejen. Potrebuje vsaj 20x5.
doctor-size-wrong = Okno meri { $real }, urejevalnik pa bi risal { $used }. Zaženite:
doctor-size-unknown = Terminal ne sporoča svoje velikosti, zato urejevalnik riše 80x24. Pravo velikost navedite takole:
doctor-locale = Področne nastavitve navajajo UTF-8 ({ $locale }).
doctor-locale-other = Področne nastavitve ne navajajo UTF-8 ({ $locale }). maska vedno uporablja UTF-8, screen, tmux in vaš urejevalnik besedil pa se ravnajo po njih. V ~/.profile vpišite:
doctor-draws-utf8 = Terminal prikazuje UTF-8.
doctor-draws-other = Terminal ne prikazuje UTF-8, zato bodo šumniki in cirilica napačni. V programu PuTTY izberite UTF-8 pod Window > Translation. screen zaženite kot `screen -U`. V konzoli Linuxa zaženite `unicode_start`.
doctor-draws-outer = screen ali tmux sprejema UTF-8. Ali ga prikazuje tudi terminal okoli njega, izveste, če `maska doctor` zaženete zunaj njega.
doctor-draws-unknown = Ni znano, ali terminal prikazuje UTF-8: { $cause }.
doctor-no-answer = ne sporoča, kje je kazalec
doctor-background = opravilo v ozadju ne more uporabljati terminala
doctor-flow-on = Nadzor pretoka je vklopljen, urejevalnik pa ga med delom izklopi. V lupini Ctrl-S zamrzne zaslon do Ctrl-Q.
doctor-flow-off = Nadzor pretoka je izklopljen.
doctor-keys-untested = Šele preizkus tipk pokaže, ali tipkovnica pošilja UTF-8 in ali je to PuTTY, ki se predstavlja kot xterm:
doctor-multiplexer-elsewhere = Kaže, da screen ali tmux teče na računalniku, s katerega ste se povezali, zato ga ni mogoče vprašati. Če ni nastavljeno drugače, screen zase zadrži Ctrl-A, tmux pa Ctrl-B.
doctor-tmux-silent = tmux ni povedal, kakšna sta njegova prefix in escape-time.
doctor-tmux-not-utf8 = tmux svojega terminala nima za UTF-8 in namesto šumnikov riše _. Odklopite se in zaženite:
doctor-screen-flow = screen po nastavitvah zadrži Ctrl-S in Ctrl-Q za nadzor pretoka, zato Ctrl-S zamrzne urejevalnik. V ~/.screenrc vpišite:
doctor-prefix = { $program } po nastavitvah zadrži { $key } kot svojo predpono.
doctor-prefix-free = Urejevalnik te tipke ne uporablja.
doctor-prefix-used = To tipko uporablja tudi urejevalnik. Izberite drugo predpono ali pa do njenih ukazov pridite drugače.
doctor-palette = v paleti
doctor-escape-time = { $program } po nastavitvah zadrži Esc za { $time } ms.
doctor-escape-time-long = Zato je Esc počasen in se lahko zlije z naslednjo tipko. V { $file } vpišite to in ta program znova zaženite:

# The key test.

doctor-keys-no-terminal = Preizkus tipk potrebuje terminal. Zaženite ga brez cevi in preusmeritve, prek SSH pa s »ssh -t«.
doctor-keys-defaults = Preizkus namesto tega uporablja privzete vrednosti.
doctor-keys-intro = Štiri tipke bodo povedale, kateri terminal je to. Če tipka ne pokaže ničesar, jo preskočite s preslednico. Za izhod vtipkajte q ali pritisnite Ctrl-C.
doctor-keys-press = Pritisnite { $key }.
doctor-keys-letter = Vtipkajte eno črko, ki je angleščina nima, na primer { $letters }.
doctor-keys-free = Zdaj pritisnite katero koli tipko, da vidite, kaj pošlje, katera tipka je to in kaj zažene. Tipka, ki ne pokaže ničesar, do programa ne pride. Za izhod vtipkajte q ali dvakrat pritisnite Ctrl-C.
doctor-key-types = se vtipka
doctor-key-starts = začne zaporedje tipk
doctor-key-free = brez ukaza
doctor-key-differs = v zapisu: { $record }; v seznamu: { $list }
doctor-key-unknown = neznana tipka, zato je prezrta
doctor-key-garbled = ni UTF-8, zato se ne vtipka
doctor-key-other = ni tipka
doctor-kind-right = Tipke so take, kot jih pošilja { $kind }, in program jih tako tudi bere.
doctor-kind-outer = screen ali tmux posreduje tipke, kot jih pošilja { $kind }, in program jih tako tudi bere. Terminal okoli njega preizkusite zunaj njega.
doctor-kind-wrong = Tipke so take, kot jih pošilja { $kind }, program pa jih bere, kot da jih pošilja { $used }.
doctor-kind-setting = To vrstico vpišite na vrh datoteke { $path }, namesto morebitne druge, ki se začne s `terminal`:
doctor-kind-unknown = Iz teh tipk ni mogoče razbrati vrste terminala.
doctor-sends-utf8 = Tipkovnica pošilja UTF-8. Črka je bila { $letter }.
doctor-sends-unknown = Taka črka ni prišla, zato ni znano, ali tipkovnica pošilja UTF-8.

# The catalogue.

doctor-settings-skipped = Datoteka settings.toml z napako je izpuščena (glejte spodaj). Morda navaja drug katalog od tu preverjenega.
doctor-catalog = { $path } ima različico formata { $version } in profil { $profile }.
doctor-catalog-old = Naredite varnostno kopijo s staro izdajo in nato zaženite { "maska upgrade" }. Katalog nadgradi tudi urejevalnik ali ukaz, ki ga spremeni, stara izdaja pa ga potem ne more odpreti.
doctor-catalog-sound = Zapisi, zgodovina in iskalni indeks so nepoškodovani.
doctor-catalog-unread = Zapisi niso bili prebrani. Poškodbe v njih poiščete z ukazom:
doctor-catalog-unsettled = Kataloga ni bilo mogoče prebrati, ker se vanj piše ali ima shranjeno še v dnevniku. Preveri ga `maska verify`.
doctor-catalog-removed = Datoteke { $path } ni več, njeni stranski datoteki pa sta še tam. Vrnite se na najnovejšo varnostno kopijo:
doctor-can-write = Ta račun ga lahko bere in vanj piše.
doctor-cannot-write = Račun { $user } ne more pisati v { $path } ({ $owner }).
doctor-cannot-read = Račun { $user } ne more brati { $path } ({ $owner }).
doctor-read-only-disk = { $path } je na datotečnem sistemu, priklopljenem samo za branje. Priklopite ga za pisanje ali izberite drugo mesto.
doctor-ask-root = Če naj bi ta račun to smel, naj root to dodeli računu ali kateri od njegovih skupin, takole:
doctor-log-in-again = V skupino { $group } je bil dodan po začetku te seje. Znova se prijavite ter znova zaženite screen ali tmux.
doctor-join-group = Naj ga root doda v skupino, nato pa se znova prijavite:
doctor-acl = Kateri sodelavci lahko pišejo vanj, določa seznam za nadzor dostopa. Seznam pokaže ukaz:
doctor-catalog-public = Vsak račun na tem računalniku ga lahko spremeni ali odstrani. To preprečite z ukazom:
doctor-group-writes = Sodelavci v skupini { $group } lahko pišejo vanj (mapa je { $owner }).
doctor-group-shut-out = Sodelavci v skupini { $group } nimajo potrebnih pravic za { $path } ({ $owner }).
doctor-no-setgid = Nove datoteke v { $path } ne dobijo skupine { $group }, zato lahko nova stranska datoteka sodelavcem zapre dostop. Zaženite:
doctor-foreign-side-files = Pripada računu { $user }, stranska datoteka pa drugemu. Kot root zaženite:
doctor-not-shared = Skupne nastavitve ga navajajo za vse, piše pa lahko vanj samo { $user }.
doctor-share-folder = Za souporabo s skupino { $group } kot root zaženite:
doctor-other-folder = Katalogu dajte lastno mapo in ga tam navedite v settings.toml. Katalog kopira `maska backup`. Tako mapo ustvarite kot root z ukazom:
doctor-own-home = HOME nastavite na domačo mapo tega računa. Če je že tako nastavljen, kot root zaženite:
doctor-catalog-closed = Ta račun kataloga ne more odpreti, zato njegov format in zapisi niso preverjeni.
doctor-one-owner = Ni v souporabi s skupino ({ $owner }).
doctor-disk-local = Datotečni sistem je krajeven ({ $system }).
doctor-disk-unknown = Sistem ne pove, na katerem datotečnem sistemu je. Hranite ga na krajevnem disku.
doctor-disk-fuse = Ni znano, ali datotečni sistem { $system } hrani datoteke na tem računalniku. Katalog hranite na krajevnem disku.
doctor-disk-memory = Datotečni sistem je v pomnilniku ({ $system }), zato se katalog ob ponovnem zagonu izgubi. Če ga želite obdržati, ga dajte na disk in to mesto navedite v settings.toml:
doctor-disk-allowed = Je na omrežnem datotečnem sistemu ({ $system }), kar nastavitve dovoljujejo. Nikoli ga ne odpirajte z dveh računalnikov in ga pogosto varnostno kopirajte.
doctor-disk-network = Če ga vedno odpira en sam računalnik, v settings.toml vpišite `{ $setting }`. Sicer naj vsi zaprejo program, vi pa ga dajte na krajevni disk in to mesto navedite v settings.toml:
doctor-space = Na disku je { $free } MB prostora.
doctor-space-low = Poskrbite, da bo prostih vsaj { $wanted } MB, da bo prostor za shranjevanje, obnovitev in nadgradnjo.
doctor-space-unknown = Disk ne pove, koliko prostora je na voljo.

# The config and the dictionaries.

doctor-config-loads = Nastavitve in definicije se naložijo iz: { $folders }
doctor-config-none = Vgrajene definicije se naložijo. Lastnih datotek ni v: { $folders }
doctor-config-rest = Ena napaka lahko skrije druge. Popravite, kar je navedeno zgoraj, ali to datoteko umaknite, in znova zaženite `maska doctor`.
doctor-config-not-folder = { $path } je datoteka, morala pa bi biti mapa, v kateri je settings.toml.
doctor-config-unreachable = V njej je mapa z nastavitvami, ki je zato preskočena. Preverite HOME, MASKA_CONFIG in MASKA_SITE_CONFIG.
doctor-config-dangling = { $path } je povezava, ki ne vodi nikamor, zato je preskočena.
doctor-config-unused = { $path } nima učinka, ker program datoteke s tem imenom ne išče. Preimenujte jo ali jo premaknite v mapo za njeno vrsto.
doctor-site-writable = V { $path } ({ $owner }) ne piše samo root, zato ga lahko tudi drugi spremenijo za vse. Kot root zaženite:
doctor-site-unreadable = Sodelavci ne morejo brati { $path } ({ $owner }). Kot root zaženite:
doctor-user-permissions = { $path } v uporabnikovi mapi nima učinka. Premaknite jo v { $site }.
doctor-user-reindexes = Sodelavci nimajo teh vaših datotek, zato se skupni katalog znova indeksira ali preveri, kadar se izmenjate. Premaknite jih v { $site } ali jih odstranite:
doctor-drafts = Osnutki se hranijo v { $path }.
doctor-spelling-off = Preverjanje črkovanja je v nastavitvah izklopljeno.
doctor-spelling-unknown = Iz profila in datoteke spelling.toml ni mogoče razbrati, kateri slovarji so potrebni.
doctor-dictionary = Slovar za { $code } se naloži: { $path }
doctor-dictionary-broken = Slovarja ni mogoče prebrati. Znova ga namestite. { $reason }
doctor-dictionary-missing = Črkovanje v jeziku { $code } se ne preverja, ker slovarja { $name } ni v { $folders }. Namestite ga.
doctor-not-folder = { $path } je datoteka, mora pa biti mapa. Premaknite jo drugam.
doctor-unknown-account = { $path } navaja { $name }, na tem računalniku pa ni takega računa ali skupine. Popravite ime ali ga ustvarite.
doctor-stopped-writer = Nihče ne more shranjevati, ker ima katalog zaklenjen { $who }. Lastnik naj ta proces nadaljuje z ukazom `fg` ali ga konča.
