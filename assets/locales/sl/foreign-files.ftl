# MARC-8, the mnemonics of .mrk, the JSON of BISIS, and faults in other systems' files.

codec-bad-marc8 = Bajt { $byte } na tem mestu v MARC-8 nima pomena: ni ga v trenutnem naboru znakov, začenja neznano ubežno zaporedje ali pa je naglas brez črke. Če je datoteka kodirana drugače, kodiranje navedite z --encoding.
codec-iso-after-indicators = Polje { $tag } ima med indikatorjema in prvim podpoljem "{ $text }".
codec-bisis-json-not-a-record = To ni zapis sistema BISIS, ki ima seznam "fields" in sezname izvodov: { $text }
codec-bisis-json-among-others = Ta zapis je v obliki JSON sistema BISIS 5, datoteka pa se začne kot MARC-in-JSON. Take zapise dajte v svojo datoteko.
codec-bad-tag = Polje ima namesto oznake "{ $tag }". Oznako sestavljajo tri črke ali števke.
codec-form-lacks-code = Polje { $tag } ima za indikator ali kodo podpolja "{ $character }" ({ $number }), česar { $form } ne dovoljuje. Zamenjajte ga s števko ali črko od a do z ali pa izberite besedilo ali JSON.
codec-note-really-marc8 = Opomba: besedilo je v MARC-8, čeprav glava tega ne pove, in je tako tudi prebrano. Če to ni prav, uporabite --encoding.
codec-repair-collapsed-leader = Presledki v glavi so bili strnjeni in so obnovljeni.
codec-repair-stray = Odvečen znak pred prvim podpoljem je preskočen v teh poljih: { $names }.
codec-repair-marc8 = Besedilo je za razliko od preostale datoteke v MARC-8 in je tako tudi prebrano.
codec-repair-escapes = Besedilo vsebuje ubežna zaporedja, ki niso dekodirana. Če je v MARC-8, uporabite --encoding marc-8.
codec-repair-lone-half = Druga polovica ligature ali dvojne tilde ni imela prve polovice in je izpuščena.
codec-repair-mnemonic = Ti mnemoniki niso znani in so ohranjeni kot besedilo: { $names }.
codec-repair-elements = Ti elementi niso del zapisa MARC in so preskočeni: { $names }.
codec-repair-bisis-members = V zapisu ni mesta za te člane sistema BISIS, zato so izpuščeni: { $names }.
