command-fill-from-servers = Dopuni ovaj zapis iz drugih biblioteka
command-isbn-worklist = Napravi radnu listu od datoteke ISBN brojeva
hint-fill-from-servers = Preuzmi

sru-no-such-ready = Nema gotovih podešavanja pod imenom „{ $name }“. Postoje: { $known }.
sru-needs = U podešavanjima mu morate zadati: { $keys }. Vidite `maska settings`.
sru-no-id-index = Ovde se ne može pretraživati po ID-u zapisa.
sru-no-reason = Server je odbio zahtev bez obrazloženja.
sru-fewer-sent = Server je poslao samo deo pogodaka: { $sent } od { $count }.
sru-token-file = Token se ne može pročitati: { $cause }
sru-token-unusable = Token mora biti jedan red teksta.
sru-token-in-record = Server je ponovio token u zapisu. Tamo je zamenjen sa ***.
sru-bad-redirect = Server preusmerava u krug ili na neupotrebljivu adresu.
sru-redirect-refused = Server preusmerava na drugu adresu, na { $host }. Token se tamo ne šalje. Ako joj verujete, upišite tu adresu u podešavanja.
sru-bad-proxy = Promenljiva { $name } ne sadrži adresu { "HTTP" } posrednika.
sru-unreachable-by-proxy = { $host } nije dostupan preko posrednika { $proxy }: { $cause }
sru-status-by-proxy = Server ili posrednik { $proxy } je odgovorio: { $status }.
sru-unknown-authority = Sertifikat servera { $host } izdalo je nepoznato sertifikaciono telo. Dodajte ga u sistemsko skladište ili navedite njegovu datoteku u { "SSL_CERT_FILE" }.

servers-title = Serveri
servers-explanation = Razmaknicom označite servere. Pitaju se istovremeno, i samo na vaš zahtev.
servers-untried = neisprobano
servers-needs-settings = traži podešavanja
servers-not-kept = Izbor servera nije mogao da se sačuva: { $cause }

fetch-by-id = ID zapisa
fetch-hint-retry = Pitaj ponovo
fetch-other-isbn = drugi ISBN: { $isbn }
fetch-other-edition = drugo izdanje? { $theirs }
fetch-no-isbn = bez ovog ISBN-a
fetch-source-waiting = čeka se…
fetch-source-failed = { $server }, greška: { $cause }
fetch-source-hits =
    { $count ->
        [0] nema pogodaka
        [one] { $count } pogodak
        [few] { $count } pogotka
       *[other] { $count } pogodaka
    }
fetch-nothing-found =
    { $servers ->
        [1] Server nije ništa pronašao.
       *[other] Nijedan server nije ništa pronašao.
    }

fill-from =
    { $left ->
        [0] Izvor: { $server }.
       *[other] Izvor: { $server }. Stavke koje se ne preuzimaju neizmenjene ({ $left }) su na kraju ove strane.
    }
fill-other-isbn = Ovaj pogodak ima drugi ISBN, { $isbn }. Možda je drugo izdanje ili druga knjiga.
fill-other-edition = Ovaj pogodak je možda drugo izdanje: u { $place } ima „{ $theirs }“, a ovaj zapis „{ $ours }“.
fill-edition-not-taken = Njegovi brojevi i podatak o izdanju se ne preuzimaju.
fill-unconfirmed = Nijedan ISBN ne potvrđuje da je ovaj pogodak isto izdanje. Uporedite ga sa knjigom.
fill-other-kind = Ovaj pogodak je zapis druge vrste: { $label }.
fill-ours-stays = { $field }  (ostaje ono što ovaj zapis ima)
fill-this-stays = { $field }  (ovaj zapis zadržava { $ours })
fill-not-ours = { $field }  (pripada drugom zapisu)
fill-review = Polje druge biblioteke razlikuje se od ovog. Proverite da li ovaj deo odgovara.
fill-review-edition = Ovo možda pripada drugom izdanju. Uporedite sa knjigom.
fill-not-comarc = Najpre pretvorite ovaj zapis u COMARC.

isbn-add-on = Dodatak bar-koda { $digits } je izostavljen.
isbn-not-owned = Ovu knjigu nemamo. { $key } je traži u drugim bibliotekama.
isbn-in-catalog = Ovu knjigu imamo kao zapis { $id }: { $heading }.
isbn-in-file = Ova datoteka ima knjigu kao zapis { $number }: { $heading }.
isbn-open-it = { $key } ga otvara.
isbn-owned-title = Ovu knjigu imamo
isbn-open-owned = Otvori naš zapis
isbn-ask-anyway = Ipak pitaj druge biblioteke
isbn-list-title = Radna lista ISBN brojeva
isbn-list-file = Ime tekstualne datoteke koja u svakom redu ima jedan ISBN.
isbn-list-start = Počni
isbn-list-stored = Radna lista je sačuvana. Za rad sa njom pokrenite ovu komandu u terminalu.
isbn-bad-line = „{ $text }“ nije ispravan ISBN.
isbn-repeated = { $isbn } ponavlja red { $line }.
isbn-summary = Za katalogizaciju: { $count }. Već imamo: { $owned }. Ponavljanja: { $repeated }. Neispravni redovi: { $bad }.
isbn-file-empty = U datoteci { $path } nema nijednog ISBN-a.
isbn-file-not-text = Ovo nije tekstualna datoteka od najviše { $megabytes } MB. Tabelu najpre sačuvajte kao { "CSV" }.

paste-shifted-data = Polje { $tag } je izgubilo razmake, pa je ovaj deo izostavljen: { $text }
