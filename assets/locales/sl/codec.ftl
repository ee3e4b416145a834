# Branje in pisanje datotek z zapisi.

codec-place-line = zapis { $number }, vrstica { $line }
codec-place-byte = zapis { $number }, bajt { $byte }
codec-line = vrstica { $line }
codec-byte = bajt { $byte }
codec-in-field = Polje { $tag }: { $reason }
codec-stdin = standardni vhod
codec-stdout = standardni izhod
codec-form-text = besedilo

codec-cannot-read = Branje ni uspelo: { $cause }.
codec-cannot-write = Pisanje ni uspelo: { $cause }.
codec-not-a-file = to ni navadna datoteka
codec-cause-missing = te datoteke ali mape ni
codec-cause-permission = nimate dovoljenja
codec-cause-folder-permission = nova datoteka se najprej zapiše poleg stare, v mapo { $folder } pa ne smete pisati
codec-cause-folder = to je mapa
codec-cause-read-only = disk je samo za branje
codec-cause-full = disk je poln
codec-cause-quota = datoteka bi zasedla več prostora, kot vam je dovoljeno
codec-bad-gzip = stiskanje gzip je poškodovano ali odrezano
codec-archive = To je arhiv { $kind }. Najprej ga razpakirajte; maska sama bere le gzip.
codec-bad-utf16 = UTF-16 je poškodovan pred bajtom { $byte }
codec-changed = Datoteko je po odprtju spremenil nekdo drug, zato ni bila prepisana.
codec-no-room = Delovne kopije ni mogoče zapisati v { $folder }: { $cause }. Sprostite prostor ali v TMPDIR navedite drugo mapo.
codec-read-twice = Vhod je že prebran.
codec-would-not-read-back = Poškodovani zapis bi se zlil s sosednjimi, zato datoteka ni shranjena. Najprej ga odstranite ali popravite.
codec-unknown-form = Ni najdenih zapisov; prva vrstica je "{ $start }". maska bere ISO 2709, XML, MARC-in-JSON, .mrk, BISIS, vrstice programa yaz in besedilo s polji, kot je: 200 #1 $a Cankar
codec-unknown-encoding = { $place }: Besedilo ni v UTF-8, njegovega kodiranja pa ni mogoče zanesljivo ugotoviti. Morda je { $likely }. Navedite pravo, na primer --encoding { $first }
codec-no-such-encoding = Kodiranja "{ $name }" ni. Kodiranja so { $known }.
codec-too-large = { $place }: V { $limit } MB, kolikor znaša omejitev, se ne konča noben zapis. Datoteka je od tod naprej poškodovana ali ne vsebuje zapisov.
codec-xml-entities = Ta XML deklarira entitete, ki jih maska nikoli ne razširi. Znova ga izvozite brez DOCTYPE.
codec-xml-depth = XML je gnezden globlje od omejitve, ki je { $limit } ravni.
codec-xml-no-records = V tem XML z zunanjim elementom <{ $root }> ni zapisov MARC.

codec-no-such-record = Tega zapisa v datoteki ni.
codec-bad-byte = Bajt { $byte } ni v kodiranju { $encoding }. Če je datoteka kodirana drugače, kodiranje navedite z --encoding.
codec-bad-leader = "{ $text }" ni glava zapisa. Glava ima 24 znakov ASCII in se začne z dolžino zapisa.
codec-second-leader = Zapis ima še eno glavo. Med zapisa dodajte prazno vrstico.
codec-no-code = V polju { $tag } za znakom $ ni kode podpolja. Znak za dolar zapišite kot { "{dollar}" }.
codec-mixed-line-ends = Vrstica vsebuje znak CR. Shranite datoteko z eno vrsto konca vrstice.
codec-text-not-a-field = "{ $line }" ni polje. Zapišite oznako polja, dva indikatorja in podpolja, na primer: 200 #1 $a Cankar
codec-text-indicators = Polje { $tag } potrebuje pred prvim $ dva indikatorja, ima pa "{ $text }". Za prazen indikator zapišite #.
codec-text-no-subfield = Polje { $tag } v "{ $text }" nima podpolja. Pred vsako vrednost postavite $ in kodo, na primer: 200 #1 $a Cankar
codec-mrk-not-a-field = "{ $line }" ni polje. V .mrk se polje zapiše tako: =200  \1$aCankar
codec-bisis-not-a-field = "{ $line }" ni polje sistema BISIS.
codec-iso-cut-short = Zapis je odrezan.
codec-iso-directory = Imenik zapisa je poškodovan.
codec-iso-field-length = Dolžina in mesto polja { $tag } se ne ujemata z imenikom zapisa.
codec-iso-unlisted = Zapis vsebuje podatke, ki jih v njegovem imeniku ni.
codec-iso-stray-terminator = Sredi zapisa je znak za konec zapisa (0x1D).
codec-json-syntax = JSON je napačen: { $cause }.
codec-json-not-a-record = To ni zapis MARC-in-JSON, ki ima seznam "fields": { $text }
codec-json-field = Polje { $tag } mora biti niz ali imeti le "ind1", "ind2" in seznam "subfields" z nizi kot vrednostmi.
codec-json-member = Polje { $tag } ima član »{ $name }«, za katerega v zapisu ni mesta. Odstranite ga.
codec-xml-syntax = XML je napačen: { $cause }.
codec-xml-cut-short = Zapis se konča pred svojo končno značko.
codec-xml-misplaced = Element <{ $name }> ne sodi sem.
codec-xml-stray-text = Besedilo "{ $text }" je zunaj podpolj.
codec-two-indicators = Polje { $tag } mora imeti dva indikatorja s po enim znakom.
codec-xml-unknown-entity = &{ $name }; ni vgrajena entiteta XML. Zapišite sam znak, & pa kot &amp;.

codec-empty-record = Zapis nima polj.
codec-read-only-form = maska obliko { $form } bere, ne pa tudi piše. Datoteko najprej pretvorite z maska convert.
codec-form-lacks-character = Polje { $tag } vsebuje znak { $character }, ki ga { $form } ne more zapisati. Odstranite ga ali izberite besedilo ali JSON.
codec-encoding-lacks-character = Polje { $tag } vsebuje znak "{ $character }" ({ $number }), ki ga v kodiranju { $encoding } ni. Zamenjajte ga ali datoteko z maska convert pretvorite v UTF-8.
codec-iso-long-field = Dolžina polja { $tag } v bajtih je { $length }, ISO 2709 pa dopušča { $limit }. Izberite XML (--to xml).
codec-iso-long-record = Dolžina zapisa v bajtih je { $length }, ISO 2709 pa dopušča { $limit }; omejitev je presežena v polju { $tag }. Izberite XML (--to xml).
codec-iso-no-subfields = Polje { $tag } nima podpolj in bi bilo iz ISO 2709 prebrano kot druga vrsta polja. Izberite XML (--to xml).
codec-xml-packed = Zapisi v tem odgovoru SRU so shranjeni kot nizi in jih ni mogoče spreminjati na mestu. Datoteko najprej pretvorite z maska convert.

codec-note-title =
    { $count ->
        [1] Opomba: vrstica nad prvim zapisom je preskočena: "{ $title }"
       *[other] Opomba: vrstice nad prvim zapisom ({ $count }) so preskočene, prva je "{ $title }"
    }
codec-note-empty = Opomba: datoteka je prazna.
codec-note-double-spaced = Opomba: vsakemu polju sledi prazna vrstica, zato posamezna prazna vrstica tu ne konča zapisa.
codec-note-guessed = Opomba: besedilo ni v UTF-8 in je prebrano kot { $encoding }. Če to ni prav, uporabite --encoding.
codec-note-really-utf8 = Opomba: besedilo je v UTF-8 in je tako tudi prebrano, ne kot { $encoding }.
codec-note-cut-short = Opomba: XML se konča pred končnimi značkami, zato morda manjkajo zapisi.
codec-note-json-cut-short = Opomba: JSON se konča pred zaključnim oklepajem, zato morda manjkajo zapisi.
codec-note-not-marc = Opomba: število vnosov brez zapisa MARC (praznih, izbrisanih ali v drugi shemi): { $count }.
codec-repaired =
    { $others ->
        [0] Opomba: { $place }: { $repair }
       *[other] Opomba: { $place } in še { $others }: { $repair }
    }
codec-repair-between = Prelom vrstice ali polnilo pred zapisom je preskočeno.
codec-repair-characters = Dolžine so bile štete v znakih namesto v bajtih in so popravljene.
codec-repair-length = Glava je navajala napačno dolžino ali začetni naslov, kar je popravljeno.
codec-repair-terminator = Manjkal je znak za konec zapisa.
codec-repair-indicators = Manjkajoči indikatorji so prebrani kot prazni.
codec-repair-delimiter = Ločilo podpolja brez kode je izpuščeno.
codec-repair-leader = Glava je bila prekratka in je dopolnjena s presledki.
codec-repair-padding = Presledki na koncu vseh vrstic so izpuščeni kot polnilo.
codec-repair-utf8 = Besedilo je, drugače kot preostanek datoteke, v UTF-8 in je tako tudi prebrano.
codec-repair-embedded = Beseda z enim znakom v vgrajenem polju je lahko besedilo ali koda podpolja. Preverite, kako je prebrana.
codec-repair-keys = Člani razen "leader" in "fields" niso del zapisa. Pretvorba jih izpusti.

codec-binary-to-terminal = ISO 2709 ni namenjen branju na zaslonu. Z -o navedite datoteko ali uporabite --to text.
codec-iso-utf16 = Drugi sistemi ne berejo ISO 2709 v kodiranju UTF-16. Za UTF-8 izpustite --to-encoding.
codec-left-out =
    { $count ->
        [one] Izpuščen je { $count } zapis.
        [two] Izpuščena sta { $count } zapisa.
        [few] Izpuščeni so { $count } zapisi.
       *[other] Izpuščenih je { $count } zapisov.
    }
codec-input-kept = Datoteka ni zamenjana, ker bi se zapisi izgubili ({ $count }). Popravite jih ali pišite v drugo datoteko.
codec-xml-encoding = Ta XML navaja kodiranje { $name }, ki ga maska ne bere. Shranite ga kot UTF-8 ali pravo kodiranje navedite z --encoding.
codec-other-encoding = Datoteka se začne v kodiranju { $encoding }, ta zapis pa je videti kot { $other }. Dele pretvorite ločeno ali uporabite --encoding.
codec-repair-run-together = Za drugimi polji sledi še eno polje 001. Če sta se tu zlila dva zapisa, ju ločite s prazno vrstico.
