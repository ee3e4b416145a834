command-fill-from-servers = Dopolni ta zapis iz drugih knjižnic
command-isbn-worklist = Naredi delovni seznam iz datoteke številk ISBN
hint-fill-from-servers = Prevzemi

sru-no-such-ready = Pripravljenih nastavitev z imenom »{ $name }« ni. Na voljo so: { $known }.
sru-needs = V nastavitvah mu morate določiti: { $keys }. Glejte `maska settings`.
sru-no-id-index = Iskanje po ID zapisa tu ni mogoče.
sru-no-reason = Strežnik je zahtevo zavrnil brez razloga.
sru-fewer-sent = Strežnik je poslal le { $sent } od { $count } zadetkov.
sru-token-file = Žetona ni mogoče prebrati: { $cause }
sru-token-unusable = Žeton mora biti ena vrstica besedila.
sru-token-in-record = Strežnik je žeton ponovil v zapisu. Tam je nadomeščen z ***.
sru-bad-redirect = Strežnik preusmerja v krogu ali na neuporaben naslov.
sru-redirect-refused = Strežnik preusmerja na drug naslov, na { $host }. Žeton se tja ne pošlje. Če mu zaupate, ta naslov vpišite v nastavitve.
sru-bad-proxy = Spremenljivka { $name } ne vsebuje naslova posrednika HTTP.
sru-unreachable-by-proxy = { $host } ni dosegljiv prek posrednika { $proxy }: { $cause }
sru-status-by-proxy = Strežnik ali posrednik { $proxy } je odgovoril: { $status }.
sru-unknown-authority = Potrdilo strežnika { $host } je izdal neznan overitelj. Dodajte ga v sistemsko shrambo ali njegovo datoteko navedite v SSL_CERT_FILE.

servers-title = Strežniki
servers-explanation = S preslednico označite strežnike. Vprašani bodo hkrati in le na vašo zahtevo.
servers-untried = nepreizkušeno
servers-needs-settings = potrebuje nastavitve
servers-not-kept = Izbire strežnikov ni bilo mogoče shraniti: { $cause }

fetch-by-id = ID zapisa
fetch-hint-retry = Vprašaj znova
fetch-other-isbn = drug ISBN: { $isbn }
fetch-other-edition = druga izdaja? { $theirs }
fetch-no-isbn = brez tega ISBN
fetch-source-waiting = čakanje…
fetch-source-failed = { $server }, napaka: { $cause }
fetch-source-hits =
    { $count ->
        [0] ni zadetkov
        [one] { $count } zadetek
        [two] { $count } zadetka
        [few] { $count } zadetki
       *[other] { $count } zadetkov
    }
fetch-nothing-found =
    { $servers ->
        [1] Strežnik ni našel ničesar.
       *[other] Noben strežnik ni našel ničesar.
    }

fill-from =
    { $left ->
        [0] Vir: { $server }.
       *[other] Vir: { $server }. Postavke, ki se ne prevzamejo nespremenjene ({ $left }), so na koncu te strani.
    }
fill-other-isbn = Ta zadetek ima drug ISBN, { $isbn }. Morda je druga izdaja ali druga knjiga.
fill-other-edition = Ta zadetek je morda druga izdaja: v { $place } ima »{ $theirs }«, ta zapis pa »{ $ours }«.
fill-edition-not-taken = Njegove številke in navedba izdaje niso prevzete.
fill-unconfirmed = Noben ISBN ne potrjuje, da je ta zadetek ista izdaja. Primerjajte ga s knjigo.
fill-other-kind = Ta zadetek je zapis druge vrste: { $label }.
fill-ours-stays = { $field }  (ostane, kar ima ta zapis)
fill-this-stays = { $field }  (ta zapis obdrži { $ours })
fill-not-ours = { $field }  (pripada drugemu zapisu)
fill-review = Polje druge knjižnice se razlikuje od tega. Preverite, ali ta del ustreza.
fill-review-edition = To morda pripada drugi izdaji. Primerjajte s knjigo.
fill-not-comarc = Ta zapis najprej pretvorite v COMARC.

isbn-add-on = Dodatek črtne kode { $digits } je izpuščen.
isbn-not-owned = Te knjige nimamo. { $key } jo poišče v drugih knjižnicah.
isbn-in-catalog = To knjigo imamo kot zapis { $id }: { $heading }.
isbn-in-file = Ta datoteka ima knjigo kot zapis { $number }: { $heading }.
isbn-open-it = { $key } ga odpre.
isbn-owned-title = To knjigo imamo
isbn-open-owned = Odpri naš zapis
isbn-ask-anyway = Vseeno vprašaj druge knjižnice
isbn-list-title = Delovni seznam številk ISBN
isbn-list-file = Ime besedilne datoteke, ki ima v vsaki vrstici en ISBN.
isbn-list-start = Začni
isbn-list-stored = Delovni seznam je shranjen. Za delo z njim ta ukaz zaženite v terminalu.
isbn-bad-line = »{ $text }« ni veljaven ISBN.
isbn-repeated = { $isbn } ponavlja vrstico { $line }.
isbn-summary = Za katalogizacijo: { $count }. Že imamo: { $owned }. Ponovitve: { $repeated }. Napačne vrstice: { $bad }.
isbn-file-empty = V datoteki { $path } ni nobene številke ISBN.
isbn-file-not-text = To ni besedilna datoteka z največ { $megabytes } MB. Preglednico najprej shranite kot CSV.

paste-shifted-data = Polje { $tag } je izgubilo presledke, zato je ta del izpuščen: { $text }
