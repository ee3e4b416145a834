## A paste, and its proposal

paste-not-read = Prilepljenega ni mogoče prevzeti kot polja
paste-drop = Zavrzi
paste-keep-as-text = Obdrži kot navadno besedilo
paste-cleaned = Nevidni znaki so izpuščeni ali zamenjani s presledki: { $characters }.
paste-which = Kateri od prilepljenih zapisov ({ $count })?
paste-one-of = To je zapis { $number } od { $count } prilepljenih. Drugi ne bodo prevzeti.
paste-marc21 = Prilepljeno besedilo je v formatu MARC 21 in je bilo pretvorjeno v COMARC.
paste-converted = Prilepljen je zapis UNIMARC, ki je bil pretvorjen v COMARC.
paste-left-out = Izpuščeno: { $what }
proposal-title = Predlog
proposal-title-with-reviews = Predlog · za pregled: { $count }
proposal-take = Prevzemi
proposal-taken = Prevzeto; { $key } to razveljavi.
proposal-to-review = Za pregled: { $count } ({ $key }).
proposal-nothing-new = Zapis vse to že ima.
proposal-replaces = To zamenja ali odstrani, kar ima zapis v { $places }.
proposal-other-publication = To je druga publikacija, z drugim naslovom ali številko. Njen opis v celoti zamenja sedanjega. Zaloga ostane.
proposal-mask = Maska se spremeni v { $mask }, { $label }.
proposal-other-format = To je druga vrsta zapisa: { $mask }, { $label }. Odprite nov zapis te vrste in prilepite tja.
proposal-system-field = Polje { $tag } ni prevzeto, ker identificira drugi zapis.
proposal-id-foreign = ID { $id } je izpuščen, ker tu lahko pomeni drug zapis.
proposal-id-unknown = ID { $id } je izpuščen, ker v tem katalogu takega zapisa ni.
proposal-id-stranger = ID { $id } je izpuščen, ker tu pripada zapisu »{ $heading }«.
proposal-id-leads-to = ID { $id } tu pripada zapisu »{ $heading }«. Preverite, ali je mišljen ta zapis.
proposal-id-unchecked = ID { $id } brez njegovega kataloga ni mogoče preveriti. V vašem lahko pomeni drug zapis.

## The record as text

command-toggle-text = Prikaži zapis kot besedilo ali kot obrazec
command-new-line = Začni novo vrstico v besedilu zapisa
command-external-editor = Uredi zapis v svojem urejevalniku besedil
hint-toggle-text = Besedilo
text-to-form = Obrazec
text-leader = Glave zapisa tu ni mogoče spremeniti.
text-about-unparsed = Polje se zapiše takole: `300 ## $a Besedilo`
text-empty-line = Ta vrstica ni polje in je prazna.
text-remove-line = Odstrani vrstico
text-mended = To vrstico je zdaj mogoče prebrati kot polje.
text-read-line = Spremeni jo v polje
text-has-unparsed = Najprej popravite ali izbrišite vrstico, ki ni polje: { $line }

## The user's own editor

external-refused = Ta račun ne sme zagnati urejevalnika besedil.
external-none = Urejevalnik ni nastavljen. Navedite ga v spremenljivki okolja `VISUAL` ali `EDITOR`.
external-not-started = Programa »{ $editor }« ni bilo mogoče zagnati.
external-failed = Program »{ $editor }« se je končal s stanjem { $status }.
external-killed = Program »{ $editor }« je bil prekinjen s signalom.
external-but-saved = Pred tem je shranil spremembe besedila.
external-take = Prevzemi spremembe
external-unchanged = Zapis je nespremenjen.
external-empty = Besedilo se je vrnilo prazno.
external-taken = Spremembe so prevzete; { $key } jih razveljavi.
external-unparsed = Vrstice, ki niso polja, so ohranjene in označene: { $count }.
external-encoding = Urejevalnik ni shranil v `UTF-8`. Preverite črke, ki so prebrane kot { $encoding }.
external-too-long = Vrnjeno besedilo ima več kot { $limit } KB.
external-not-text = Kar se je vrnilo, ni besedilo.
external-kept = Ohranjeno je v { $path }.
