shell-no-terminal = Urejevalnik potrebuje terminal. Prek SSH se povežite s »ssh -t«. V skriptih uporabite check, show, search ali export.
shell-dumb-terminal = Ta terminal ne more premikati kazalca (TERM je »dumb«). V TERM vpišite njegovo pravo vrsto, na primer xterm.
shell-too-small = Okno je premajhno.
shell-not-utf8 = Terminal je poslal črko, ki ni v UTF-8, zato ni vnesena. V programu PuTTY izberite UTF-8 pod Window › Translation.
shell-ok = V redu
shell-more = Naprej
shell-recording = Snemanje
shell-cyrillic-on = Latinične tipke zdaj pišejo cirilico. Za ločen lj, nj ali dž ponovite drugo črko.
shell-cyrillic-off = Tipke spet pišejo svoje črke.
shell-picker-placeholder = Tipkajte, da zožite seznam
shell-picker-nothing = Na seznamu ni ničesar, kar bi ustrezalo »{ $typed }«.
shell-help-more = { $key } prikaže vse ukaze, tudi tiste brez tipke.
shell-characters = Vstavljanje znaka
shell-letter-with = { $letter } in { $accent }
shell-capital = { $name }, velika
shell-accent-alone = { $accent }, na prejšnji črki

keys-unbound = { $key } tu ne naredi ničesar. { $help } prikaže tipke.
keys-no-such-command = Ukaza »{ $name }« ni.
keys-no-such-command-near = Ukaza »{ $name }« ni. Ste mislili »{ $near }«?
keys-no-such-key = »{ $key }« ni tipka. Zapišite jo kot F5, Ctrl-S, Shift-Tab ali PageDown.
keys-no-such-keymap = Razporeda tipk »{ $name }« ni. Na voljo so: { $known }.
keys-extends-itself = Razpored tipk »{ $name }« razširja samega sebe.
keys-types = { $key } vnaša znak, zato ne more biti ukaz. Uporabite jo s Ctrl.
keys-sent-as = Terminal pošlje { $key } kot { $sent }. Izberite drugo tipko.
keys-clash = { $key } je v sporu s tipko { $other }, ki je »{ $command }« v { $place }. Izberite drugo tipko ali to sprostite z »none«.
keys-needed = Ukaz »{ $command }« je ostal brez tipke. Določite mu jo.

store-no-catalog = Kataloga še ni. Začnite ga z ukazom »maska« ali »maska import«.
store-no-such-record = V katalogu ni zapisa { $id }.
store-file-refused = Nič ni bilo zapisano, zaradi zapisa { $number }: { $reason }
store-merged = Združen je z medtem shranjenimi spremembami ({ $who }).
store-someone-else = Nekdo drug
store-file-merged = Nekdo drug je medtem spremenil datoteko; te spremembe so ohranjene.
store-file-record-gone = Nekdo drug je spremenil datoteko in tega zapisa v njej ni bilo več. Zdaj je na koncu. Če mu je le spremenil značnico, je v njej dvakrat.
store-file-changed = Nekdo drug je pravkar spremenil datoteko, zato ni bilo nič zapisano. Poskusite znova.

edit-no-such-thing = Datoteke »{ $name }« ni, to pa tudi ni ID zapisa.
edit-needs-file = Standardnega vhoda ni mogoče urejati. Navedite datoteko.
edit-deleted = Zapis { $id } je izbrisan. Za urejanje obnovite eno od različic.
edit-nothing-found = Poizvedbi ne ustreza noben zapis, zato delovnega seznama ni.
edit-no-data-folder = Ni domače mape za osnutke. Nastavite HOME.

first-title = Nov katalog
first-welcome = Dobrodošli. maska je urejevalnik zapisov v formatu COMARC.
first-profile = Za kateri nacionalni sistem katalogizirate? Ta določa običajni jezik, pisavo in pravila ter abecedni red.
first-place = Katalog bo shranjen v tej datoteki:
first-samples-title = Vzorčni zapisi
first-samples = maska ima nekaj vzorčnih imen, predmetov in knjig za ogled in vajo. V pravi katalog knjižnice ne sodijo.
first-samples-yes = Začni z vzorčnimi zapisi
first-samples-no = Začni s praznim katalogom

list-open = Odpri
list-read-only = samo za branje
list-no-heading = (brez značnice)
list-copied = Prikaz je poslan v odložišče vašega terminala.
list-how-to-close = { $key } zapre program.
list-records = { $count ->
    [one] { $count } zapis
    [two] { $count } zapisa
    [few] { $count } zapisi
   *[other] { $count } zapisov
}
list-records-at-least = zapisov: { $count } ali več

browser-title = Katalog
browser-placeholder = Začetek značnice
browser-empty =
    V tej bazi še ni zapisov.

    { $key } kreira novega, »maska import« pa doda zapise iz datoteke.
browser-help = Značnice ene baze so navedene po abecedi. Zamaknjena vrstica je kazalka z druge oblike značnice. Vtipkajte začetek značnice, da skočite nanjo. F ali W pred značnico je raven najtežje ugotovitve v zapisu.

file-placeholder = Vtipkajte številko zapisa ali iskane besede
file-empty = V tej datoteki ni zapisov. { $key } kreira novega.
file-foreign = To so zapisi v formatu { $format }, zato se pravila formata COMARC ne uporabljajo.
file-not-writable = To obliko datoteke je mogoče brati, ne pa zapisovati. Za urejanje zapisov najprej uporabite »maska convert«.
file-faulty = z usodno ugotovitvijo: { $count }
file-damaged = Poškodovan zapis
file-damaged-kept = Njegovi bajti ostanejo v datoteki nespremenjeni.
file-no-findings = Noben zapis nima usodne ugotovitve ali opozorila.
file-find-next = Najdi naslednjega
file-how-to = Vtipkajte besede, da najdete zapis v tej datoteki. { $key } zapre program.
file-help = Zapisi so navedeni v vrstnem redu iz datoteke, s številom ugotovitev na vsaki ravni. Vtipkajte številko zapisa ali besede iz njega, da skočite nanj. Ko zapis shranite, se datoteka takoj zapiše, drugi zapisi pa ostanejo nespremenjeni.

masks-picker-title = Maska

search-title-pick = Poveži z
search-placeholder = Besede ali ukaz s spodnjimi indeksi
search-link = Poveži
search-index = Indeks
search-by-command = Ukaz
search-nothing = Ni zadetkov.
search-nothing-create = Ni zadetkov. { $key } kreira zapis.
search-no-database = Ta katalog nima baze za take zapise.
search-help = Zadetki se prikazujejo med tipkanjem, zadnja beseda pa je lahko nedokončana. Velike črke, diakritični znaki in pisava niso pomembni.
search-help-words = zapisi z obema besedama
search-help-phrase = besede v tem vrstnem redu
search-help-prefix = en indeks; * nadomešča preostanek
search-help-suffix = beseda v enem indeksu
search-help-operators = AND, OR, NOT in oklepaji
search-help-adjacent = ena takoj za drugo
search-help-range = razpon let
search-help-findings = zapisi z ugotovitvami neke ravni ali pravila

uses-title = Uporaba: { $heading }
uses-none = S tem ni povezan noben zapis: { $heading }.

history-versions = { $count ->
    [one] { $count } različica
    [two] { $count } različici
    [few] { $count } različice
   *[other] { $count } različic
}
history-changes = Spremembe v tej različici
history-same-content = Vsebina je enaka.
history-restore = Obnovi
history-restore-title = Obnovitev različice { $version }
history-restore-explained = Obnovitev naredi spodnje spremembe. Shrani se kot nova različica, zato se nič ne izgubi.
history-version-restored = Zapis { $id } je spet tak kot v različici { $version }.
history-version-refused = Te različice ni mogoče shraniti zaradi usodne ugotovitve: { $finding }
history-restore-overtaken = Zapis je bil pravkar znova shranjen ({ $who }). Še enkrat odprite zgodovino.

carry-title = Posodobitev povezav
carry-explained = Povezanih zapisov, ki s tem niso več usklajeni: { $count }. Spremenili bi se takole.
carry-more = Ni prikazanih še: { $count }.
carry-refused = Ostane nespremenjen, ker bi dobil usodno ugotovitev: { $finding }
carry-apply = { $count ->
    [one] Posodobi { $count } zapis
    [two] Posodobi { $count } zapisa
    [few] Posodobi { $count } zapise
   *[other] Posodobi { $count } zapisov
}
carry-done = Posodobljenih zapisov: { $count }. Za razveljavitev: { $key }.
carry-left = Nespremenjenih: { $count }.

delete-not-stored = Ta zapis ni shranjen, zato ni česa izbrisati.
delete-used = { $count ->
    [one] Z njim je povezan { $count } zapis.
    [two] Z njim sta povezana { $count } zapisa.
    [few] Z njim so povezani { $count } zapisi.
   *[other] Z njim je povezanih { $count } zapisov.
}
delete-used-by-many = Povezanih zapisov: vsaj { $count }.
delete-from-catalog = Njegova zgodovina se ohrani, zato je zapis mogoče obnoviti.
delete-from-file = Takoj bo odstranjen iz datoteke.
delete-keep = Obdrži zapis
delete-confirm = Izbriši ga
delete-done = Izbrisano: { $heading }. Na seznamu ga vrne { $key }.
delete-back-in-file = Zapis je vrnjen, na konec datoteke.

drafts-none = Neshranjenih osnutkov ni.
drafts-explained = { $count ->
    [one] { $count } zapis ni bil shranjen, ko se je program končal.
    [two] { $count } zapisa nista bila shranjena, ko se je program končal.
    [few] { $count } zapisi niso bili shranjeni, ko se je program končal.
   *[other] { $count } zapisov ni bilo shranjenih, ko se je program končal.
}
drafts-new = nov
drafts-unsaved = Neshranjene spremembe
drafts-resume = Nadaljuj
drafts-later = Pozneje
drafts-keep = Obdrži osnutek
drafts-discard = Zavrzi osnutek
drafts-elsewhere-title = Osnutek je bil začet drugje
drafts-elsewhere = Če ga želite nadaljevati tam, kjer je bil začet, zaprite program in zaženite:
drafts-as-new = Nadaljuj ga tu kot nov zapis
list-gone = (ni v rabi)
