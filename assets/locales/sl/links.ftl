dropped-holdings = Odstranjena polja zaloge: { $count }.
dropped-inventory-numbers = Odstranjene inventarne številke: { $numbers }.
dropped-fields = Odstranjena polja: { $count } ({ $tags }).
dropped-links = Odstranjene povezave: { $count }.
dropped-changed-links = Povezave, preusmerjene na drug zapis: { $count }.
link-ids-need-subfield = Tu navedite podpolje, na primer 9003, in ne celega polja.

check-link-stranger = Zapis { $id } ({ $heading }) nikoli ni imel te značnice, zato povezava vodi do napačnega zapisa.
check-link-other-holder = Ko je povezava nastala, je imel ID { $id } drug zapis. Zdaj pripada zapisu »{ $heading }«.
check-link-new-script = Zapis { $id } ima zdaj značnico v pisavi tega zapisa.
check-host-number-stale = Matična enota, zapis { $id }, ima zdaj številko { $number } ({ $heading }).
fix-link-by-text = Poveži z zapisom { $id }, ki ima to značnico
fix-unlink = Odstrani povezavo in ohrani besedilo
link-to-stranger = { $place } je povezano z { $number }, ki ni pravi zapis.
link-to-nowhere = { $place } je povezano z { $number }, ki ga ni v katalogu.
