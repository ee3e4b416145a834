# Napake v datotekah z definicijami in v vtipkanih imenih.

config-not-utf8 = Ta datoteka ni v kodiranju UTF-8. Znova jo shranite v tem kodiranju.
config-syntax = To ni veljaven TOML ({ $detail }).
config-curly-quotes = Namesto tipografskih narekovajev napišite navadne, " ali '.
config-backslash = Besedilo z levo poševnico postavite med opuščaja: '...'.
config-needs-quotes = Besedilo se piše v narekovajih: "...".
config-key-twice = Ta ključ je naveden dvakrat.
config-unknown-key = Ključa »{ $key }« tu ni.
config-unknown-value = »{ $value }« tu ni dovoljena vrednost.
config-known = Pričakovano je eno od: { $known }.
config-missing-key = Manjka ključ »{ $key }«.
config-expected-list = Tu mora biti seznam v oglatih oklepajih: ["...", "..."].
config-expected-text = Tu mora biti besedilo v narekovajih: "...".
config-expected-switch = Tu mora biti true ali false, brez narekovajev.
config-expected-number = Tu mora biti celo število, brez narekovajev.
config-wrong-ending = Ta datoteka se ne bere, ker se njeno ime ne konča z .toml.

record-bad-tag = »{ $text }« ni oznaka polja. Oznaka ima tri števke, na primer 200.
record-bad-code = »{ $text }« ni koda podpolja. Koda je en znak.
record-bad-path = »{ $text }« ni mesto v zapisu. Napišite oznako polja in kodo podpolja, na primer 200a ali 70X4.
record-bad-id = »{ $text }« ni ID zapisa. ID je celo število od 1 naprej.

standing-confirmed = potrjeno
standing-partial = delno potrjeno
standing-inferred = izpeljano
standing-bisis = iz sistema BISIS
standing-unimarc = iz formata UNIMARC
standing-third-party = iz drugega vira
standing-unverified = nepreverjeno

format-no-such-mask = Maske { $name } ni. Maske so: { $known }.
format-no-such-profile = Takega profila ni. Profili so: { $known }.
format-no-such-list = Šifranta »{ $name }« ni.
format-no-such-group = Ni polja ali skupne skupine »{ $name }«, iz katere bi vzeli podpolja.
format-no-such-subfield = Format nima podpolja { $path }.
format-bad-indicators = »{ $text }« ni par indikatorjev. Napišite dva znaka; # pomeni prazno.
format-outside-folder = Definicije polj sodijo v mapo svojega formata, na primer formats/authority/.

mask-outside-database = Maska sodi v mapo svoje baze, na primer masks/conor/.
mask-needs-format = Maska potrebuje extends ali format.
mask-extends-itself = Ta maska na koncu razširja samo sebe.
mask-no-such-format = Formata »{ $name }« ni. Formati so: { $known }.
mask-no-such-field = Format »{ $format }« nima polja { $tag }.
mask-no-such-value = Profil { $profile } nima vrednosti »{ $name }«.
mask-no-such-feature = Noben profil nima lastnosti »{ $name }«.
mask-needs-label = Maska potrebuje label: ime, ki pove, čemu je namenjena.
mask-needs-form = Maska potrebuje form: podpolja, s katerimi se začne nov zapis.
mask-contradiction = To izključuje { $path }, kar ista datoteka zahteva ali postavlja na obrazec.
mask-default-needs-subfield = Privzeta vrednost pripada podpolju. Napišite oznako in kodo, na primer 100b.
mask-default-not-a-code = »{ $value }« ni v šifrantu { $list }. Prikaže ga `maska masks codes { $list }`.
mask-default-wrong-length = Privzeta vrednost »{ $value }« mora imeti dolžino { $length }.
mask-default-too-long = Privzeta vrednost »{ $value }« je daljša od omejitve { $length }.

language-unknown = jeziki so: { $known }
language-no-such-message = Sporočila { $id }, ki bi ga popravili, ni.
language-no-such-variable = Sporočilo { $id } nima spremenljivke { $name }.

# `maska masks`

masks-title = { $name }: { $label } (profil { $profile })
masks-legend = * je na obrazcu novega zapisa.
masks-required = obvezno
masks-required-in-field = obvezno v tem polju
masks-expected = pričakovano
masks-excluded = ni dovoljeno
masks-unlisted = ni v tej maski
masks-repeatable = ponovljivo
masks-repeatable-in = ponovljivo v { $profiles }
masks-allowed-in = dovoljeno v { $profiles }
masks-obsolete = zastarelo
masks-length = { $length ->
    [one] { $length } znak
    [two] { $length } znaka
    [few] { $length } znaki
   *[other] { $length } znakov
}
masks-max-length = { $length ->
    [one] največ { $length } znak
    [two] največ { $length } znaka
    [few] največ { $length } znaki
   *[other] največ { $length } znakov
}
masks-default = privzeto { $value }
masks-codes = šifrant: { $list }
masks-indicator = Indikator { $number }: { $label }
masks-suffix = za katero koli kodo
masks-not-a-folder = { $path } ni mapa z nastavitvami niti datoteka v njej. Masko dajte v masks/<database>/, pravila pa v rules/ neke mape in navedite to mapo.
masks-no-mistakes = Napak ni ne v vgrajenih datotekah ne v: { $folders }
masks-no-own-files = Napak ni. Obstajajo le vgrajene datoteke; vaše sodijo v: { $folders }
masks-mistakes = { $count ->
    [one] { $count } napaka
    [two] { $count } napaki
    [few] { $count } napake
   *[other] { $count } napak
}

# --help, napačni klici in stran priročnika

help-usage = Uporaba:
help-commands = Ukazi
help-arguments = Argumenti
help-options = Možnosti
help-default = [privzeto: { $value }]
help-values = [eno od: { $values }]
help-environment = [spremenljivka: { $name }]
help-unknown = »{ $name }« tu ni pričakovano.
help-suggestion = Ste mislili { $name }?
help-missing = Manjka: { $name }
help-needs-value = { $name } potrebuje vrednost.
help-bad-value = »{ $value }« ni vrednost za { $name }.
help-conflict = { $name } ni mogoče uporabiti skupaj z { $other }.
help-more = Več pove --help.
man-exit-status = Izhodni status
man-exit-done = Vse je opravljeno.
man-exit-faults = Obstajajo usodne ugotovitve ali pa so bili zapisi zavrnjeni ali preskočeni.
man-exit-wrong = Klic je napačen ali pa vhoda ni mogoče prebrati.
man-environment = Okolje
man-catalog = Katalog. Privzeti je v ~/.local/share/maska.
man-config = Uporabnikova mapa z nastavitvami. Privzeta je ~/.config/maska.
man-site-config = Skupna mapa z nastavitvami. Privzeta je /etc/maska.
man-locale = Jezik, če ga ne določajo možnost ali nastavitve.
man-no-color = Izklopi barve.
config-wrong-place = Ta datoteka se ne bere. Je bilo mišljeno { $meant }?
