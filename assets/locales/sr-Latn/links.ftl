dropped-holdings = Uklonjena polja fonda: { $count }.
dropped-inventory-numbers = Uklonjeni inventarski brojevi: { $numbers }.
dropped-fields = Uklonjena polja: { $count } ({ $tags }).
dropped-links = Uklonjene veze: { $count }.
dropped-changed-links = Veze preusmerene na drugi zapis: { $count }.
link-ids-need-subfield = Ovde navedite potpolje, na primer 9003, a ne celo polje.

check-link-stranger = Zapis { $id } ({ $heading }) nikada nije imao ovu odrednicu, pa veza vodi do pogrešnog zapisa.
check-link-other-holder = Kada je veza nastala, ID { $id } je imao drugi zapis. Sada pripada zapisu „{ $heading }“.
check-link-new-script = Zapis { $id } sada ima odrednicu na pismu ovog zapisa.
check-host-number-stale = Matična jedinica, zapis { $id }, sada ima broj { $number } ({ $heading }).
fix-link-by-text = Poveži sa zapisom { $id }, koji ima ovu odrednicu
fix-unlink = Ukloni vezu i zadrži tekst
link-to-stranger = { $place } je povezano sa { $number }, a to nije pravi zapis.
link-to-nowhere = { $place } je povezano sa { $number }, a toga nema u katalogu.
