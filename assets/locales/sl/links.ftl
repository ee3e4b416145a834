dropped-holdings = Odstranjena polja zaloge: { $count }.
dropped-inventory-numbers = Odstranjene inventarne številke: { $numbers }.
dropped-fields = Odstranjena polja: { $count } ({ $tags }).
dropped-links = Odstranjene povezave: { $count }.
dropped-changed-links = Povezave, preusmerjene na drug zapis: { $count }.
link-ids-need-subfield = Tu navedite podpolje, na primer 9003, in ne celega polja.
