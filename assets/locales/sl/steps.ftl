## Deleting records

deletion-still-linked = Zapisi, ki niso bili izbrisani, ker so zdaj z njimi povezani drugi zapisi ({ $count }): { $ids }
deletion-linked-meanwhile = Zapis { $source } je bil pravkar shranjen s povezavo na zapis { $target }, ki ga ta paket briše. Nič ni bilo spremenjeno. Paket zaženite znova.
deletion-back-at-end = Datoteka je bila medtem zapisana, zato so izbrisani zapisi zdaj na njenem koncu.
deletion-note = Zapis se izbriše.
deletion-count = Izbrisani zapisi ({ $count }): { $ids }
deletion-kinds = So različnih vrst. { $kinds }
deletion-broken-links = Zapisi, ki jim ostane povezava na izbrisan zapis ({ $count }): { $ids }
deletion-is-linked = Z njim so povezani drugi zapisi ({ $count }): { $ids }. Če ga želite vseeno izbrisati, napišite »delete record even with links«.
deletion-has-holdings = Ima zalogo ({ $holdings }). Če ga želite vseeno izbrisati, napišite »delete record even with holdings«.
deletion-exceptions = Za »delete record« napišite »even with holdings«, »even with links« ali »even with holdings and links«. Pogoj se začne z »when«.
deletion-of-all = To bi izbrisalo vse zapise. Izberite jih z iskanjem ali s pogojem za »when«. Če res mislite vse, napišite »delete every record«.
deletion-worklist-ended = Zapisi v datoteki imajo zdaj nove številke, zato je delovni seznam končan.
deletion-label = izbrisan

## Linking headings

linking-an-id = ID normativnega zapisa
linking-not-linkable = Polje { $tag } nima značnice, ki bi jo bilo mogoče povezati z normativnim zapisom.
linking-no-catalog = Značnice se povezujejo z normativnimi zapisi v katalogu, kataloga pa ni. Najprej uvozite normativne zapise.
linking-all-to-one = To bi značnice vseh zapisov povezalo z zapisom { $id }. Izberite jih z iskanjem ali s pogojem za »when«.
linking-wrong-kind = Zapis { $id } ni take vrste, s kakršno se povezuje polje { $tag }.
linking-lacks-script = Zapis { $id } nima značnice v pisavi tega polja { $tag }. Najprej mu dodajte vzporedno značnico.
linking-ambiguous = dvoumno
linking-unmatched = brez zadetka
linking-script = druga pisava
linking-fits = eden ustreza
linking-records = Zapisi ({ $count }): { $ids }
linking-candidate = ustreza { $id }: { $heading }
linking-namesake = ne ustreza { $id }: { $heading }
linking-linked-count = Povezana polja: { $count }
linking-left-count = Nepovezane značnice, { $why }: { $count } (zapisov: { $records })
linking-foreign-count = Polja drugih predmetnih sistemov, ki ostajajo, kot so: { $count }
linking-worklist = Značnice za povezovanje ({ $batch })
linking-worklist-kept = O ostalih odločite v urejevalniku, v delovnem seznamu: { $name }
linking-worklist-failed = Delovnega seznama teh značnic ni bilo mogoče shraniti: { $reason }
linking-decide-rest = Nepovezane značnice
linking-decide = Odloči
linking-leave-hint = Pusti
linking-left = ostaja, kot je
linking-search = Poišči drug zapis
linking-create = Ustvari nov normativni zapis
linking-leave = Pusti brez povezave
linking-open = Odpri zapise enega za drugim
linking-only-name = ujema se le ime
linking-batch = povezava { $heading } z zapisom { $id }
linking-all-done = Ni več značnic za povezovanje.
linking-gone = Noben zapis s seznama nima več te značnice brez povezave.
linking-help = Vsaka vrstica je značnica brez povezave, s številom zapisov, ki jo imajo. Ena odločitev velja za vse in se najprej prikaže v predogledu. Isto ime lahko nosita dve osebi: zapise druge v predogledu izpustite, pa ostanejo tu za novo odločitev.

## Other steps

steps-missing-count = Zapisi, ki nimajo { $name }, zato vrednost ni bila sestavljena ({ $count }): { $ids }
steps-example-differs = Recept iz primera naredi tole: { $record }
steps-remove-what = Napišite »remove repeats«. Za brisanje polja ali podpolja uporabite »delete«.
steps-subfields = podpolje, na primer 610a
steps-a-code = koda podpolja, na primer a
steps-empty-separator = Ločilo mora imeti vsaj en znak.
steps-split-into = Za »into« navedite kodo za vsak del, na primer »into a b«, ali napišite »into fields«.
steps-split-linked = To polje { $tag } je povezano, zato bi vsak njegov del dobil isto povezavo.
steps-split-holdings = To polje { $tag } opisuje zalogo, zato bi vsak njegov del štel kot nov izvod.
linking-target-gone = Nič ni bilo spremenjeno. { $reason } Znova si oglejte predogled.
