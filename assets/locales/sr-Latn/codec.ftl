# Čitanje i pisanje datoteka sa zapisima.

codec-place-line = zapis { $number }, red { $line }
codec-place-byte = zapis { $number }, bajt { $byte }
codec-line = red { $line }
codec-byte = bajt { $byte }
codec-in-field = Polje { $tag }: { $reason }
codec-stdin = standardni ulaz
codec-stdout = standardni izlaz
codec-form-text = tekst

codec-cannot-read = Čitanje nije uspelo: { $cause }.
codec-cannot-write = Pisanje nije uspelo: { $cause }.
codec-not-a-file = to nije obična datoteka
codec-cause-missing = ta datoteka ili fascikla ne postoji
codec-cause-permission = nemate dozvolu
codec-cause-folder-permission = nova datoteka se najpre upisuje pored stare, a u fasciklu { $folder } ne smete da pišete
codec-cause-folder = to je fascikla
codec-cause-read-only = disk je samo za čitanje
codec-cause-full = disk je pun
codec-cause-quota = datoteka bi zauzela više prostora nego što vam je dozvoljeno
codec-bad-gzip = { "gzip" } kompresija je oštećena ili prekinuta
codec-archive = Ovo je { $kind } arhiva. Najpre je raspakujte; { "maska" } sama čita samo { "gzip" }.
codec-bad-utf16 = UTF-16 je oštećen pre bajta { $byte }
codec-changed = Neko drugi je izmenio datoteku pošto je otvorena, pa preko nje nije ništa upisano.
codec-no-room = Radna kopija ne može da se upiše u { $folder }: { $cause }. Oslobodite prostor ili u TMPDIR navedite drugu fasciklu.
codec-read-twice = Ulaz je već pročitan.
codec-would-not-read-back = Oštećeni zapis bi se stopio sa susednima, pa datoteka nije sačuvana. Najpre ga uklonite ili ispravite.
codec-unknown-form = Nije pronađen nijedan zapis; prvi red je "{ $start }". { "maska" } čita ISO 2709, XML, { "MARC-in-JSON, .mrk" }, BISIS, redove programa { "yaz" } i tekst sa poljima kao što je: 200 #1 $a Andrić
codec-unknown-encoding = { $place }: Tekst nije u UTF-8, a njegov kodni raspored ne može pouzdano da se utvrdi. Možda je { $likely }. Navedite pravi, na primer { "--encoding" } { $first }
codec-no-such-encoding = Ne postoji kodni raspored "{ $name }". Kodni rasporedi su { $known }.
codec-too-large = { $place }: Nijedan zapis se ne završava u { $limit } MB, koliko iznosi ograničenje. Datoteka je odavde oštećena ili ne sadrži zapise.
codec-xml-entities = Ovaj XML deklariše entitete, koje { "maska" } nikada ne razvija. Izvezite ga ponovo bez DOCTYPE.
codec-xml-depth = XML je ugnežđen dublje od ograničenja, koje je { $limit } nivoa.
codec-xml-no-records = U ovom XML-u, čiji je spoljni element <{ $root }>, nema MARC zapisa.

codec-no-such-record = Tog zapisa nema u datoteci.
codec-bad-byte = Bajt { $byte } nije u kodnom rasporedu { $encoding }. Ako je datoteka drugačije kodirana, navedite kodni raspored opcijom { "--encoding" }.
codec-bad-leader = "{ $text }" nije zaglavlje zapisa. Zaglavlje ima 24 ASCII znaka i počinje dužinom zapisa.
codec-second-leader = Zapis ima još jedno zaglavlje. Između zapisa stavite prazan red.
codec-no-code = U polju { $tag } posle znaka $ nema koda potpolja. Znak za dolar pišite kao { "{dollar}" }.
codec-mixed-line-ends = Red sadrži znak CR. Sačuvajte datoteku sa jednom vrstom kraja reda.
codec-text-not-a-field = "{ $line }" nije polje. Napišite oznaku polja, dva indikatora i potpolja, na primer: 200 #1 $a Andrić
codec-text-indicators = Polje { $tag } mora pre prvog $ da ima dva indikatora, a ima "{ $text }". Za prazan indikator pišite #.
codec-text-no-subfield = Polje { $tag } nema potpolje u "{ $text }". Ispred svake vrednosti stavite $ i kod, na primer: 200 #1 $a Andrić
codec-mrk-not-a-field = "{ $line }" nije polje. U obliku { ".mrk" } polje se piše ovako: { "=200  \\1$aAndrić" }
codec-bisis-not-a-field = "{ $line }" nije polje sistema BISIS.
codec-iso-cut-short = Zapis je odsečen.
codec-iso-directory = Direktorijum zapisa je oštećen.
codec-iso-field-length = Dužina i mesto polja { $tag } ne slažu se sa direktorijumom zapisa.
codec-iso-unlisted = Zapis sadrži podatke kojih nema u njegovom direktorijumu.
codec-iso-stray-terminator = Usred zapisa je znak za kraj zapisa (0x1D).
codec-json-syntax = JSON je neispravan: { $cause }.
codec-json-not-a-record = Ovo nije { "MARC-in-JSON" } zapis, koji ima listu "{ "fields" }": { $text }
codec-json-field = Polje { $tag } mora da bude niska ili da ima samo "ind1", "ind2" i listu "{ "subfields" }" sa niskama kao vrednostima.
codec-json-member = Polje { $tag } ima član „{ $name }“, za koji u zapisu nema mesta. Uklonite ga.
codec-xml-syntax = XML je neispravan: { $cause }.
codec-xml-cut-short = Zapis se završava pre svoje završne oznake.
codec-xml-misplaced = Elementu <{ $name }> ovde nije mesto.
codec-xml-stray-text = Tekst "{ $text }" je van potpolja.
codec-two-indicators = Polje { $tag } mora da ima dva indikatora od po jednog znaka.
codec-xml-unknown-entity = &{ $name }; nije ugrađeni XML entitet. Napišite sam znak, a & kao { "&amp;" }.

codec-empty-record = Zapis nema polja.
codec-read-only-form = { "maska" } čita oblik { $form }, ali ga ne piše. Najpre pretvorite datoteku komandom { "maska convert" }.
codec-form-lacks-character = Polje { $tag } sadrži znak { $character }, koji { $form } ne može da zapiše. Uklonite ga ili izaberite tekst ili JSON.
codec-encoding-lacks-character = Polje { $tag } sadrži znak "{ $character }" ({ $number }), kojeg nema u kodnom rasporedu { $encoding }. Zamenite ga ili pretvorite datoteku u UTF-8 komandom { "maska convert" }.
codec-iso-long-field = Dužina polja { $tag } u bajtovima je { $length }, a ISO 2709 dopušta { $limit }. Izaberite XML ({ "--to xml" }).
codec-iso-long-record = Dužina zapisa u bajtovima je { $length }, a ISO 2709 dopušta { $limit }; ograničenje je prekoračeno u polju { $tag }. Izaberite XML ({ "--to xml" }).
codec-iso-no-subfields = Polje { $tag } nema potpolja, pa bi iz ISO 2709 bilo pročitano kao druga vrsta polja. Izaberite XML ({ "--to xml" }).
codec-xml-packed = Zapisi u ovom SRU odgovoru upakovani su kao niske i ne mogu da se menjaju na mestu. Najpre pretvorite datoteku komandom { "maska convert" }.

codec-note-title =
    { $count ->
        [1] Napomena: preskočen je red iznad prvog zapisa: "{ $title }"
       *[other] Napomena: preskočeni su redovi iznad prvog zapisa ({ $count }), počev od "{ $title }"
    }
codec-note-empty = Napomena: datoteka je prazna.
codec-note-double-spaced = Napomena: posle svakog polja sledi prazan red, pa jedan prazan red ovde ne završava zapis.
codec-note-guessed = Napomena: tekst nije u UTF-8 i pročitan je kao { $encoding }. Ako to nije tačno, upotrebite { "--encoding" }.
codec-note-really-utf8 = Napomena: tekst je u UTF-8 i tako je i pročitan, a ne kao { $encoding }.
codec-note-cut-short = Napomena: XML se završava pre završnih oznaka, pa možda nedostaju zapisi.
codec-note-json-cut-short = Napomena: JSON se završava pre završne zagrade, pa možda nedostaju zapisi.
codec-note-not-marc = Napomena: broj stavki bez MARC zapisa (praznih, izbrisanih ili u drugoj šemi): { $count }.
codec-repaired =
    { $others ->
        [0] Napomena: { $place }: { $repair }
       *[other] Napomena: { $place } i još { $others }: { $repair }
    }
codec-repair-between = Preskočen je prelom reda ili popuna ispred zapisa.
codec-repair-characters = Dužine su bile brojane u znakovima umesto u bajtovima, pa su ispravljene.
codec-repair-length = Zaglavlje je navodilo pogrešnu dužinu ili početnu adresu, što je ispravljeno.
codec-repair-terminator = Nedostajao je znak za kraj zapisa.
codec-repair-indicators = Indikatori koji nedostaju pročitani su kao prazni.
codec-repair-delimiter = Izostavljen je graničnik potpolja bez koda.
codec-repair-leader = Zaglavlje je bilo prekratko, pa je dopunjeno razmacima.
codec-repair-padding = Razmaci na kraju svih redova izostavljeni su kao popuna.
codec-repair-utf8 = Tekst je, za razliku od ostatka datoteke, u UTF-8 i tako je i pročitan.
codec-repair-embedded = Reč od jednog znaka u ugrađenom polju može biti tekst ili kod potpolja. Proverite kako je pročitana.
codec-repair-keys = Članovi osim "{ "leader" }" i "{ "fields" }" nisu deo zapisa. Konverzija ih izostavlja.

codec-binary-to-terminal = ISO 2709 nije za čitanje na ekranu. Navedite datoteku opcijom { "-o" } ili upotrebite { "--to text" }.
codec-iso-utf16 = Drugi sistemi ne čitaju ISO 2709 u kodnom rasporedu UTF-16. Za UTF-8 izostavite { "--to-encoding" }.
codec-left-out =
    { $count ->
        [one] Izostavljen je { $count } zapis.
        [few] Izostavljena su { $count } zapisa.
       *[other] Izostavljeno je { $count } zapisa.
    }
codec-input-kept = Datoteka nije zamenjena jer bi se zapisi izgubili ({ $count }). Ispravite ih ili pišite u drugu datoteku.
codec-xml-encoding = Ovaj XML navodi kodni raspored { $name }, koji { "maska" } ne čita. Sačuvajte ga kao UTF-8 ili pravi kodni raspored navedite uz { "--encoding" }.
codec-other-encoding = Datoteka počinje u kodnom rasporedu { $encoding }, a ovaj zapis izgleda kao { $other }. Delove konvertujte odvojeno ili upotrebite { "--encoding" }.
codec-repair-run-together = Posle drugih polja sledi još jedno polje 001. Ako su se ovde spojila dva zapisa, razdvojte ih praznim redom.
