# Ugotovitve, ki jih ubesedi program.

check-unimarc = To je zapis v formatu UNIMARC, zato pravila formata COMARC zanj ne veljajo. Pretvori ga `maska convert --from-unimarc`.
check-marc21 = To je zapis v formatu MARC 21, zato pravila formata COMARC zanj ne veljajo. Pretvori ga `maska convert --from-marc21`.
check-required = Manjka obvezni podatek: { $label }.
check-expected = Manjka pričakovani podatek: { $label }.
check-excluded = Maska { $mask } ne dovoljuje { $place }.
check-unlisted = Maska { $mask } ne navaja { $place }. Podatek se ohrani.
check-other-profiles =
    { $count ->
        [one] Profil { $profiles } bi to dovolil.
        [two] Profila { $profiles } bi to dovolila.
       *[other] Profili { $profiles } bi to dovolili.
    }
check-unknown-field = Format nima polja { $tag }. Polje se ohrani.
check-unknown-subfield = Polje { $tag } nima podpolja { $code }. Podpolje se ohrani.
check-unknown-element = Podpolje »{ $label }« nima elementa { $code }.
check-field-repeated = Polje { $tag } ni ponovljivo.
check-subfield-repeated = Podpolje { $code } ({ $label }) ni ponovljivo.
check-element-repeated = Element { $code } ({ $label }) ni ponovljiv.
check-field-obsolete = Polje { $tag } se v novih zapisih ne uporablja več.
check-subfield-obsolete = Podpolje { $code } ({ $label }) se v novih zapisih ne uporablja več.
check-code-obsolete = Koda { $value } ({ $label }) se v novih zapisih ne uporablja več.
check-indicator-obsolete = Vrednost { $value } indikatorja { $which } se v novih zapisih ne uporablja več.
check-indicator = Indikator { $which } je { $value }; možne vrednosti so { $known }.
check-indicator-not-blank = Indikator { $which } je { $value }; moral bi biti prazen.
check-length =
    { $label }: predpisana dolžina je { $limit ->
        [one] { $limit } znak
        [two] { $limit } znaka
        [few] { $limit } znake
       *[other] { $limit } znakov
    }, tu pa je { $found }.
check-too-long =
    { $label }: največja dolžina je { $limit ->
        [one] { $limit } znak
        [two] { $limit } znaka
        [few] { $limit } znake
       *[other] { $limit } znakov
    }, tu pa je { $found }.
check-code = »{ $value }« ni v šifrantu ({ $list }).
check-code-unsure = »{ $value }« ni med znanimi kodami ({ $list }).
check-code-cyrillic = V kodi »{ $value }« je cirilična črka { $letter }. Kode se pišejo v latinici.
check-cyrillic-code = Koda podpolja je cirilična črka { $letter }. Kode se pišejo v latinici.
check-fill = Polnilni znak | je za indikatorje in kodirane vrednosti, ne za besedilo.
check-embedded-broken = »{ $value }« ne odpira vgrajenega polja. Podpolje 1 vsebuje oznako polja in dva indikatorja.
check-embedded-empty = Vgrajeno polje { $tag } nima podpolj.
check-cyrillic-in-latin = V latinični besedi »{ $word }« je cirilična črka { $letter }.
check-latin-in-cyrillic = V cirilični besedi »{ $word }« je latinična črka { $letter }.
check-encoded-twice = To besedilo je bilo dvakrat kodirano. Glasi se »{ $value }«.
check-control-character = V besedilu je odvečen znak { $code }.
check-typed-punctuation = Ločilo »{ $mark }« je vtipkano. Ločila med podpolji dodaja program.

check-bad-year = »{ $value }« ni leto.
check-bad-month = »{ $value }« ni mesec. Meseci so od 01 do 12.
check-bad-day = »{ $value }« ni dan tega meseca, ki ima dneve od 01 do { $last }.
check-julian-day = 29. februar ima v tem letu samo julijanski koledar.
check-day-without-month = Ob dnevu mora biti tudi mesec.
check-dates-differ = V značnici je leto { $year }, v polju { $tag } pa { $coded }.

check-link-dangling = V katalogu ni zapisa { $id }.
check-link-to-itself = Zapis je povezan sam s seboj.
check-link-wrong-kind = Zapis { $id } ({ $heading }) ni tiste vrste, s katero se povezuje to polje.
check-link-replaced = Zapis { $id } je nadomeščen z zapisom { $new }.
check-link-deleted = Zapis { $id } je izbrisan in ne navaja nadomestnega.
check-link-split = Zapis { $id } je razdružen. Povežite z enim od zapisov { $ids }.
check-link-stale = Značnica zapisa { $id } je zdaj »{ $heading }«.
check-link-unanswered = Zapis { $id } ({ $heading }) nima polja 5XX s povratno povezavo in nasprotnim odnosom.
check-link-cycle = Širši izrazi vodijo nazaj k temu: { $chain }.
check-duplicate-heading = Zapis { $id } ima enako značnico: { $heading }.
check-heading-is-variant = Ta značnica je variantna oblika v zapisu { $id }: { $heading }.
check-duplicate-number = Zapis { $id } ima enako številko: { $heading }.

# Kaj naredi popravek.

fix-change = Spremeni v »{ $value }«
fix-set = Nastavi { $place } na »{ $value }«
fix-code = Spremeni kodo podpolja v { $code }
fix-tag = Spremeni oznako polja v { $tag }
fix-indicator = Nastavi indikator { $which } na { $value }
fix-delete = Izbriši { $place }
fix-relink = Poveži z zapisom { $id }
fix-refresh = Prepiši sedanjo značnico
fix-repeat-country = Ponovi državo { $country }
fix-country-first = Postavi državo na prvo mesto
fix-controls-first = Postavi kontrolna podpolja na začetek

# Napake v pogojih in pravilih.

condition-expected = Pričakuje se { $wanted } pri: { $found }
condition-ends-early = Pogoj se konča tam, kjer se pričakuje { $wanted }.
condition-unclosed = Ta narekovaj ni zaprt: { $found }
condition-a-joint = "and", "or" ali konec
condition-a-value = vrednost
condition-a-number = celo število
condition-a-code = koda podpolja
condition-a-path = mesto v zapisu, na primer 200a
condition-a-verb = "is", "contains", "starts with", "ends with", "matches" ali znak, kot je < (ali "has" pred mestom)
condition-too-deep = Pogoj je ugnezden globlje od dovoljenega ({ $limit }).
condition-bad-pattern = »{ $pattern }« ni regularni izraz: { $cause }.
condition-no-such-name = Ni take maske, baze, profila ali lastnosti: »{ $name }«.
condition-no-such-function = Ni take funkcije: »{ $name }«. Našteje jih `maska rules functions`.
condition-needs-field = »{ $word }« potrebuje izbrano polje. Napišite mesto z oznako polja, na primer 200a.
condition-needs-subfield = »{ $word }« potrebuje izbrano podpolje, na primer 200a, ne celega polja ali zapisa.
condition-needs-whose = »{ $word }« primerja dve polji, zato stoji za "whose", ko je izbrano še drugo polje.

rule-no-such-set = Nabora pravil »{ $name }« ni. Nabori so: { $known }.
rule-no-such-scope = Ni formata, baze ali maske »{ $name }«. Masko napišite z bazo: cobib/M.
rule-bad-id = »{ $id }« ne more biti ID pravila. Uporabite črke, števke in vezaje.
rule-needs-when = Pravilo { $id } potrebuje pogoj v "when".
rule-mixed-each = V "each" so bodisi polja bodisi podpolja, ne oboje.
rule-not-own = To mora biti mesto v samem zapisu.
rule-bad-fix = Popravek ima "set" in "to", "replace" in "with", "delete" ali "call". Celega polja ni mogoče nastaviti, indikatorja pa ne izbrisati.

lint-needs-examples = Pravilo { $id } potrebuje en primer v "pass" in enega v "fail".
lint-passes = ta primer bi moral dati ugotovitev, a je ne da.
lint-fails = ta primer bi moral biti brez ugotovitve, da pa: { $message }
lint-host-not-linked = primer ima vir, njegov zapis pa ni sestavni del (001c je a), povezan z njim prek 4641 ali 011a.
lint-no-fix = ta primer bi moral biti popravljen, a popravka ni.
lint-not-mended = popravek tega primera ne popravi.
lint-other-result =
    popravek da drugačen zapis:
    { $record }

# Ukazi.

check-in-file = zapis { $number }
check-in-file-with-id = zapis { $number }, ID { $id }
check-totals-clean = Preverjenih zapisov: { $records }. Ugotovitev ni.
check-totals = Preverjenih zapisov: { $records }, z ugotovitvami: { $faulty } ({ $levels }).
check-foreign-records = Zapisi, ki niso v formatu COMARC, niso bili preverjeni ({ $count }).
check-column-rule = Pravilo
check-column-findings = Ugotovitve
check-column-records = Zapisi
check-column-fixable = S popravkom

rules-no-such-rule = Pravila { $id } ni. Našteje jih `maska rules`.
rules-is-off = Pravilo { $id } je izklopljeno. Če je v naboru, tega navedite z --rules.
rules-set-on = Nabor { $name } ({ $label }) je vklopljen:
rules-set-off = Nabor { $name } ({ $label }) je izklopljen; vklopi ga --rules { $name }:
rules-linted = Pravila: { $rules }. Primeri: { $examples }. Napake: { $mistakes }.
rules-level = Raven
rules-level-off = { $level }, izklopljeno
rules-standing = Zanesljivost
rules-source = Vir
rules-for = Velja za
rules-every-record = vsak zapis
rules-set = Nabor
rules-each = Za vsako
rules-when = Ugotovitev, ko
rules-message = Sporočilo
rules-fails = Da ugotovitev
rules-passes = Ne da ugotovitve
rules-host = njegov nadrejeni zapis
rules-stored = njegova shranjena različica
rules-stored-locked = njegova shranjena različica z verificirano tipologijo
rules-other = v katalogu
rules-fixed = po popravku
check-no-elements = Podpolje »{ $label }« je zapisano kot navadno besedilo, ne kot elementi.
check-replacement-kind = Zapis { $id } ({ $heading }) je druge vrste ali v drugi bazi podatkov, zato povezav ni mogoče prenesti nanj.
condition-empty = Prazno podpolje velja za odsotno. Napišite { "\"no 205a\"" } ali { "\"has 205a\"" } ali dajte besedo v narekovaje.
condition-needs-quotes = { $word } bi se bralo kot mesto v zapisu. Če je besedilo, ga dajte v narekovaje.
condition-reversed-range = Razpon gre od nižje vrednosti k višji.
condition-backspace = vsebuje kontrolni znak; vzorec z levo poševnico v TOML zapišite v enojnih narekovajih
condition-backslash-group = Skupino zapišite kot ${ $group }, ne z levo poševnico.
rule-fix-never-applies = Tega popravka ni nikoli mogoče izvesti: preverite, kaj nastavi in kje je ugotovitev.
check-replacement-gone = Tudi zapis { $id } je izbrisan in ga ne nadomešča en sam zapis.
