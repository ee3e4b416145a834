shell-no-terminal = Uređivaču je potreban terminal. Preko SSH se povežite komandom { "ssh -t" }. U skriptama koristite { "check" }, { "show" }, { "search" } ili { "export" }.
shell-dumb-terminal = Ovaj terminal ne može da pomera kursor (TERM je { "dumb" }). Upišite u TERM njegovu pravu vrstu, na primer xterm.
shell-too-small = Prozor je premali.
shell-not-utf8 = Terminal je poslao slovo koje nije u UTF-8, pa nije uneto. U programu { "PuTTY" } izaberite UTF-8 pod { "Window › Translation" }.
shell-ok = U redu
shell-more = Dalje
shell-recording = Snimanje
shell-cyrillic-on = Latinični tasteri sada kucaju ćirilicu. Da razdvojite { "lj" }, { "nj" } ili { "dž" }, ponovite drugo slovo.
shell-cyrillic-off = Tasteri ponovo kucaju svoja slova.
shell-picker-placeholder = Kucajte da suzite spisak
shell-picker-nothing = Ništa na spisku ne odgovara unosu „{ $typed }“.
shell-help-more = { $key } prikazuje sve komande, pa i one bez tastera.
shell-characters = Umetanje znaka
shell-letter-with = { $letter } i { $accent }
shell-capital = { $name }, veliko
shell-accent-alone = { $accent }, na prethodnom slovu

keys-unbound = { $key } ovde ne radi ništa. { $help } prikazuje tastere.
keys-no-such-command = Ne postoji komanda „{ $name }“.
keys-no-such-command-near = Ne postoji komanda „{ $name }“. Da li ste mislili „{ $near }“?
keys-no-such-key = „{ $key }“ nije taster. Pišite ga kao { "F5, Ctrl-S, Shift-Tab" } ili { "PageDown" }.
keys-no-such-keymap = Ne postoji raspored tastera „{ $name }“. Postoje: { $known }.
keys-extends-itself = Raspored tastera „{ $name }“ proširuje sam sebe.
keys-types = { $key } kuca znak, pa ne može biti komanda. Koristite ga uz { "Ctrl" }.
keys-sent-as = Terminal šalje { $key } kao { $sent }. Izaberite drugi taster.
keys-clash = { $key } se sukobljava sa { $other }, a to je „{ $command }“ u { $place }. Izaberite drugi taster ili oslobodite taj sa „{ "none" }“.
keys-needed = Komanda „{ $command }“ je ostala bez tastera. Dodelite joj neki.

store-no-catalog = Još nema kataloga. Započnite ga komandom { "maska" } ili { "maska import" }.
store-no-such-record = U katalogu nema zapisa { $id }.
store-file-refused = Ništa nije upisano, zbog zapisa { $number }: { $reason }
store-merged = Spojen je sa izmenama sačuvanim u međuvremenu ({ $who }).
store-someone-else = Neko drugi
store-file-merged = Neko drugi je u međuvremenu izmenio datoteku, i te izmene su zadržane.
store-file-record-gone = Neko drugi je izmenio datoteku i ovog zapisa u njoj više nije bilo. Sada je na kraju. Ako mu je samo izmenio odrednicu, u njoj je dvaput.
store-file-changed = Neko drugi je upravo izmenio datoteku, pa ništa nije upisano. Pokušajte ponovo.

edit-no-such-thing = Ne postoji datoteka „{ $name }“, a to nije ni ID zapisa.
edit-needs-file = Standardni ulaz se ne može uređivati. Navedite datoteku.
edit-deleted = Zapis { $id } je izbrisan. Vratite neku verziju da biste ga uredili.
edit-nothing-found = Nijedan zapis ne odgovara upitu, pa nema radne liste.
edit-no-data-folder = Nema lične fascikle za čuvanje nacrta. Podesite HOME.

first-title = Novi katalog
first-welcome = Dobro došli. { "maska" } je uređivač zapisa u formatu COMARC.
first-profile = Za koji nacionalni sistem katalogizujete? On određuje uobičajeni jezik, pismo i pravila, kao i redosled slova.
first-place = Katalog će se čuvati u ovoj datoteci:
first-samples-title = Primeri zapisa
first-samples = { "maska" } ima nekoliko primera imena, predmeta i knjiga za razgledanje i vežbu. Nemojte ih unositi u pravi katalog biblioteke.
first-samples-yes = Počni sa primerima
first-samples-no = Počni sa praznim katalogom

list-open = Otvori
list-read-only = samo za čitanje
list-no-heading = (bez odrednice)
list-copied = Prikaz je poslat u ostavu vašeg terminala.
list-how-to-close = { $key } zatvara program.
list-records = { $count ->
    [one] { $count } zapis
    [few] { $count } zapisa
   *[other] { $count } zapisa
}
list-records-at-least = zapisa: { $count } ili više

browser-title = Katalog
browser-placeholder = Početak odrednice
browser-empty =
    U ovoj bazi još nema zapisa.

    { $key } kreira novi, a { "maska import" } dodaje zapise iz datoteke.
browser-help = Odrednice jedne baze poređane su po redosledu slova. Uvučeni red je uputnica sa drugog oblika odrednice. Otkucajte početak odrednice da odete na nju. { "F" } ili { "W" } ispred odrednice je nivo najtežeg nalaza u zapisu.

file-placeholder = Kucajte broj zapisa ili reči koje tražite
file-empty = U ovoj datoteci nema zapisa. { $key } kreira novi.
file-foreign = Ovo su zapisi u formatu { $format }, pa se pravila formata COMARC ne primenjuju.
file-not-writable = Ovaj oblik datoteke može da se čita, ali ne i da se upisuje. Za uređivanje zapisa prvo upotrebite { "maska convert" }.
file-faulty = sa fatalnim nalazom: { $count }
file-damaged = Oštećen zapis
file-damaged-kept = Njegovi bajtovi ostaju u datoteci kakvi jesu.
file-no-findings = Nijedan zapis nema fatalan nalaz ni upozorenje.
file-find-next = Nađi sledeći
file-how-to = Kucajte reči da nađete zapis u ovoj datoteci. { $key } zatvara program.
file-help = Zapisi su navedeni redom kojim stoje u datoteci, sa brojem nalaza svakog nivoa. Otkucajte broj zapisa ili reči koje sadrži da odete na njega. Kada sačuvate zapis, datoteka se odmah upisuje, a ostali zapisi ostaju kakvi su.

masks-picker-title = Maska

search-title-pick = Poveži sa
search-placeholder = Reči ili komanda sa indeksima navedenim ispod
search-link = Poveži
search-index = Indeks
search-by-command = Komanda
search-nothing = Ništa nije pronađeno.
search-nothing-create = Ništa nije pronađeno. { $key } kreira zapis.
search-no-database = Ovaj katalog nema bazu za takve zapise.
search-help = Rezultati stižu dok kucate, a poslednja reč može biti nedovršena. Velika slova, dijakritici i pismo nisu bitni.
search-help-words = zapisi sa obe reči
search-help-phrase = reči ovim redom
search-help-prefix = jedan indeks; * zamenjuje ostatak
search-help-suffix = reč u jednom indeksu
search-help-operators = AND, OR, NOT i zagrade
search-help-adjacent = jedna odmah za drugom
search-help-range = raspon godina
search-help-findings = zapisi sa nalazima nekog nivoa ili pravila

uses-title = Upotreba: { $heading }
uses-none = Nijedan zapis nije povezan sa ovim: { $heading }.

history-versions = { $count ->
    [one] { $count } verzija
    [few] { $count } verzije
   *[other] { $count } verzija
}
history-changes = Izmene u ovoj verziji
history-same-content = Sadržaj je isti.
history-restore = Vrati
history-restore-title = Vraćanje verzije { $version }
history-restore-explained = Vraćanje unosi izmene navedene ispod. Čuva se kao nova verzija, pa se ništa ne gubi.
history-version-restored = Zapis { $id } je ponovo kao u verziji { $version }.
history-version-refused = Ta verzija se ne može sačuvati zbog fatalnog nalaza: { $finding }
history-restore-overtaken = Zapis je upravo ponovo sačuvan ({ $who }). Otvorite istoriju još jednom.

carry-title = Ažuriranje veza
carry-explained = Povezanih zapisa koji više nisu usklađeni sa ovim: { $count }. Ovako bi se izmenili.
carry-more = Nije prikazano još: { $count }.
carry-refused = Ostaje kakav je, jer bi dobio fatalan nalaz: { $finding }
carry-apply = { $count ->
    [one] Ažuriraj { $count } zapis
    [few] Ažuriraj { $count } zapisa
   *[other] Ažuriraj { $count } zapisa
}
carry-done = Ažurirano zapisa: { $count }. Za opoziv: { $key }.
carry-left = Ostalo neizmenjeno: { $count }.

delete-not-stored = Ovaj zapis nije sačuvan, pa nema šta da se briše.
delete-used = { $count ->
    [one] Sa njim je povezan { $count } zapis.
    [few] Sa njim su povezana { $count } zapisa.
   *[other] Sa njim je povezano { $count } zapisa.
}
delete-used-by-many = Povezanih zapisa: najmanje { $count }.
delete-from-catalog = Njegova istorija se čuva, pa zapis može da se vrati.
delete-from-file = Odmah se uklanja iz datoteke.
delete-keep = Zadrži zapis
delete-confirm = Izbriši ga
delete-done = Izbrisano: { $heading }. Na spisku ga vraća { $key }.
delete-back-in-file = Zapis je vraćen, na kraj datoteke.

drafts-none = Nema nesačuvanih nacrta.
drafts-explained = { $count ->
    [one] { $count } zapis nije bio sačuvan kada je program završen.
    [few] { $count } zapisa nisu bila sačuvana kada je program završen.
   *[other] { $count } zapisa nije bilo sačuvano kada je program završen.
}
drafts-new = novi
drafts-unsaved = Nesačuvane izmene
drafts-resume = Nastavi
drafts-later = Kasnije
drafts-keep = Zadrži nacrt
drafts-discard = Odbaci nacrt
drafts-elsewhere-title = Nacrt je započet na drugom mestu
drafts-elsewhere = Da ga nastavite tamo gde je započet, zatvorite program i pokrenite:
drafts-as-new = Nastavi ga ovde kao novi zapis
list-gone = (nije u upotrebi)
