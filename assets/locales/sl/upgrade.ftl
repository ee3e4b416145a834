# Catalogues of an earlier release.

upgrade-done = { $path } je v sedanjem formatu.
upgrade-needed = Katalog je mogoče samo brati, dokler ga ne nadgradite z ukazom { "maska upgrade" }. Prejšnja izdaja ga potem ne more več odpreti
upgrade-reading-copy = Katalog je iz prejšnje izdaje. Ostane nespremenjen, bere pa se začasna kopija, kar je počasno. Nadgradi ga ukaz { "maska upgrade" }.
upgrade-backup-is-newer = Katalog še ni nadgrajen, varnostna kopija pa bo v sedanjem formatu, ki ga prejšnja izdaja ne more odpreti. Če se želite vrniti nanjo, naredite varnostno kopijo s prejšnjo izdajo.
