search-bad-range = Raspon brojeva piše se kao 51:58, najpre manji. Jedna granica može da se izostavi. Ako ovo tražite kao tekst, stavite ga pod navodnike.
search-range-spaces = Raspon pišite s dvotačkom i bez razmaka, kao 51:58, a više vrednosti u zagradi, kao (51 OR 58).
search-no-ranges = „{ $value }“ liči na raspon, a ovaj indeks nema raspone. Vrednosti povežite sa OR ili tekst stavite pod navodnike.
search-no-lists = Više vrednosti povezuje se sa OR, u zagradi: { "LA=(slv OR eng)" }.
search-no-comparison = Posle prefiksa dolaze = i vrednost ili raspon: { "PY=1990:" } nalazi 1990. i kasnije godine, a { "NOT PY=1990" } sve ostale.
search-not-a-prefix = { $name }= nije prefiks; navodi ih { "maska search --indexes" }. Ako ovo tražite kao tekst, stavite ga pod navodnike.
search-question-mark = Znak ? ne zamenjuje slovo. Slova zamenjuje samo *, na početku ili na kraju reči.
search-empty-value = U „{ $value }“ nema ničega što bi moglo da se traži u ovom indeksu.
search-not-a-year = „{ $value }“ nije godina, jer godina ima četiri cifre.
search-not-a-number = „{ $value }“ nije broj, a u ovom indeksu su samo brojevi.
search-short-number = „{ $value }“ je prekratko za ceo standardni broj. Završite sa * da biste našli one koji tako počinju.
search-excludes-nothing = Posle NOT ne bi izostavilo nijedan ispravan zapis. Ako mislite baš na ovaj tekst, stavite ga pod navodnike.
search-different-databases = Ovaj indeks i prethodni pripadaju različitim bazama, pa nijedan zapis ne odgovara i jednom i drugom.
search-empty-limit = U ovoj bazi nema zapisa one vrste koju označava /{ $name }.
search-unknown-digits = Znak ? ne zamenjuje cifru: „{ $value }“ nalazi samo tako zapisane godine. Za deceniju ili vek upotrebite *, na primer { "19*" }.
search-check-digit = „{ $value }“ nije ispravan standardni broj: dužina ili kontrolna cifra je pogrešna.
search-quote-if-meant = Ako mislite baš na ovaj tekst, stavite ga pod navodnike.
search-no-history = Datoteka nema istoriju. { "ADDED=" }, { "CHANGED=" }, { "BY=" } i { "BATCH=" } rade samo u katalogu.
search-bad-date = „{ $value }“ nije datum ni raspon datuma. Napišite 2026-03-09, 2026-03, 2026 ili { "today" }, a raspon kao 2026-01:2026-03, najpre raniji datum.
search-no-such-batch = U istoriji nema paketa „{ $value }“. Njihove brojeve navodi { "maska history" }.
search-no-such-account = Nijednu izmenu u istoriji nije napravio nalog s imenom „{ $name }“.
search-one-word = Ovaj prefiks prima jednu vrednost bez razmaka. Ispred nastavka stavite AND ili OR, a ime datoteke s razmacima pod navodnike.
search-not-a-subfield = „{ $value }“ nije jedno polje ili potpolje, kao što je 856, { "210c" } ili { "70X4" }.
search-unknown-subfield = Nijedan format nema { $path }. Da biste našli zapise koji ga ipak imaju, stavite ga pod navodnike.
search-not-a-doi = „{ $value }“ nije ceo DOI, kao što je 10.1000/182. Završite ga znakom * da nađete one koji tako počinju.
search-ids-not-a-file = Spisak ID brojeva mora biti obična datoteka od najviše 256 MB.
search-ids-bad-line = Red { $line } ne počinje ID brojem.
search-ids-several = U redu { $line } ima više brojeva. U svaki red upišite jedan ID ili, ako su to kolone, iznad njih stavite zaglavlje koje počinje sa ID.
search-ids-empty = U njoj nema nijednog ID broja.
search-ids-missing = ID brojevi sa spiska koji nisu nađeni ({ $count }): { $ids }.
search-renewing-index = Obnavljanje indeksa za pretraživanje
search-help-has = zapisi bez polja ili potpolja
search-help-dates = zapisi izmenjeni od tada; i { "ADDED=, BY=, BATCH=" }
search-help-ids = zapisi čiji su ID brojevi u datoteci
command-search-file = Pretraži ovu datoteku komandom
search-file-prompt = Na primer: { "AU=Cankar NOT HAS=675c" }
search-ids-workbook = Ovo je verovatno radna sveska. Sačuvajte je kao CSV, sa ID brojevima u prvoj koloni.
