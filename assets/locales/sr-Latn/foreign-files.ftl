# MARC-8, the mnemonics of .mrk, the JSON of BISIS, and faults in other systems' files.

codec-bad-marc8 = Bajt { $byte } na ovom mestu nema značenje u { "MARC-8" }: nema ga u tekućem skupu znakova, započinje nepoznatu kontrolnu sekvencu ili je akcenat bez slova. Ako je datoteka drugačije kodirana, navedite kodni raspored opcijom { "--encoding" }.
codec-iso-after-indicators = Polje { $tag } između indikatora i prvog potpolja ima "{ $text }".
codec-bisis-json-not-a-record = Ovo nije zapis sistema BISIS, koji ima spisak "{ "fields" }" i spiskove primeraka: { $text }
codec-bisis-json-among-others = Ovaj zapis je u obliku { "JSON" } sistema BISIS 5, a datoteka počinje kao { "MARC-in-JSON" }. Takve zapise stavite u posebnu datoteku.
codec-bad-tag = Polje umesto oznake ima "{ $tag }". Oznaku čine tri slova ili cifre.
codec-form-lacks-code = Polje { $tag } kao indikator ili kod potpolja ima "{ $character }" ({ $number }), što { $form } ne dozvoljava. Zamenite ga cifrom ili slovom od { "a" } do { "z" }, ili izaberite tekst ili JSON.
codec-note-really-marc8 = Napomena: tekst je u { "MARC-8" }, iako zaglavlje to ne kaže, i tako je pročitan. Ako to nije tačno, upotrebite { "--encoding" }.
codec-repair-collapsed-leader = Razmaci u zaglavlju bili su sažeti, pa su vraćeni.
codec-repair-stray = Suvišan znak pre prvog potpolja preskočen je u ovim poljima: { $names }.
codec-repair-marc8 = Tekst je, za razliku od ostatka datoteke, u { "MARC-8" } i tako je pročitan.
codec-repair-escapes = Tekst sadrži kontrolne sekvence, koje nisu dekodirane. Ako je u { "MARC-8" }, upotrebite { "--encoding marc-8" }.
codec-repair-lone-half = Druga polovina ligature ili dvostruke tilde nije imala prvu polovinu, pa je izostavljena.
codec-repair-mnemonic = Ovi mnemonici nisu poznati, pa su zadržani kao tekst: { $names }.
codec-repair-elements = Ovi elementi nisu deo zapisa { "MARC" }, pa su preskočeni: { $names }.
codec-repair-bisis-members = U zapisu nema mesta za ove članove sistema BISIS, pa su izostavljeni: { $names }.
