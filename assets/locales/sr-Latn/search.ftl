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
