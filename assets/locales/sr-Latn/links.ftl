dropped-holdings = Uklonjena polja fonda: { $count }.
dropped-inventory-numbers = Uklonjeni inventarski brojevi: { $numbers }.
dropped-fields = Uklonjena polja: { $count } ({ $tags }).
dropped-links = Uklonjene veze: { $count }.
dropped-changed-links = Veze preusmerene na drugi zapis: { $count }.
link-ids-need-subfield = Ovde navedite potpolje, na primer 9003, a ne celo polje.
