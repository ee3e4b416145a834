command-add-copies = Dodaj primerke sa sledećim inventarskim brojevima
copies-not-here = Zapis sa maskom { $mask } nema primerke.
copies-which-counter = Koji brojač?
copies-how-many = Koliko primeraka? Već započeti primerak računa se među njih. Brojevi počinju od { $number }. Ako treba da počnu od drugog broja, upišite ga posle razmaka.
copies-how-many-and-first = Upišite broj primeraka, razmak i prvi inventarski broj, npr. 2 202600001.
copies-bad-count = „{ $text }“ nije broj primeraka od 1 do { $most }.
copies-added = { $count ->
    [1] Primerak ima inventarski broj { $numbers }.
   *[other] Primerci ({ $count }) imaju inventarne brojeve { $numbers }.
}
copies-move-counter = Brojač bi nastavio od { $from }. Ako počnete od { $to }, pomera se tamo i za sve kolege.
copies-move-it = Pomeri brojač
counter-bad-number = Od „{ $text }“ ne može da se broji dalje. Inventarski broj mora da ima cifre, npr. 202600001 ili { "M-0042" }.
counter-needs-first = Nema inventarskog broja od kojeg bi se brojalo dalje. Posle broja primeraka upišite prvi, npr. 2 202600001.
counter-number-taken = Inventarski broj { $number } je u upotrebi ili je već dodeljen.
counter-all-used = Svi inventarski brojevi od { $first } do { $last } su u upotrebi.
counter-set = Sledeći broj brojača { $name } je { $number }.
counter-no-name = Brojač mora da ima naziv.
counter-unknown = Nema brojača { $name }.
counter-none = Nijedan brojač još nije korišćen ni podešen.

command-next-article = Sačuvaj i započni sledeći članak iz ovog broja
command-next-volume = Sačuvaj i započni sledeći tom ove celine
runs-started = Ovo je sledeći zapis.
runs-not-an-article = Zapis ne navodi matičnu publikaciju, pa nema sledeći članak.
runs-not-in-worklist = U radnoj listi ne može da se započne niz zapisa. Otvorite zapis zasebno.
runs-not-a-volume = Zapis nema broj toma ni u jednom od potpolja { $places }.

command-insert-snippet = Umetni isečak
command-save-snippet = Sačuvaj kao isečak
snippet-none = Još nema isečaka. Polje ili njegov tekst čuvate kao isečak ovako: { $key }.
snippet-field = Polje
snippet-text = Tekst
snippet-name = Naziv isečka:
snippet-exists = Isečak { $name } već postoji.
snippet-keep = Zadrži stari
snippet-replace = Zameni stari
snippet-saved = Isečak je sačuvan. Da biste ga umetnuli, pritisnite { $key } i upišite { $name }.
snippet-fields-or-text = Isečak ima ili `fields` ili jedan red `text`.
template-unknown = Nema šablona { $name }. { $count ->
    [0] Još nijedan nije sačuvan.
   *[other] Postoje: { $known }.
}
