## Deleting records

deletion-still-linked = Zapisi koji nisu izbrisani, jer su sada sa njima povezani drugi zapisi ({ $count }): { $ids }
deletion-linked-meanwhile = Zapis { $source } je upravo sačuvan sa vezom ka zapisu { $target }, koji ovaj paket briše. Ništa nije promenjeno. Pokrenite paket ponovo.
deletion-back-at-end = Datoteka je u međuvremenu upisana, pa su izbrisani zapisi sada na njenom kraju.
deletion-note = Zapis se briše.
deletion-count = Izbrisani zapisi ({ $count }): { $ids }
deletion-kinds = Različitih su vrsta. { $kinds }
deletion-broken-links = Zapisi kojima ostaje veza ka izbrisanom zapisu ({ $count }): { $ids }
deletion-is-linked = Sa njim su povezani drugi zapisi ({ $count }): { $ids }. Da biste ga ipak izbrisali, napišite { "delete record even with links" }.
deletion-has-holdings = Ima stanje fonda ({ $holdings }). Da biste ga ipak izbrisali, napišite { "delete record even with holdings" }.
deletion-exceptions = Posle { "delete record" } napišite { "even with holdings" }, { "even with links" } ili { "even with holdings and links" }. Uslov počinje rečju { "when" }.
deletion-of-all = Ovo bi izbrisalo sve zapise. Izaberite ih pretraživanjem ili uslovom posle { "when" }. Ako zaista mislite na sve, napišite { "delete every record" }.
deletion-worklist-ended = Zapisi u datoteci sada imaju nove brojeve, pa je radna lista završena.
deletion-label = izbrisan

## Linking headings

linking-an-id = ID normativnog zapisa
linking-not-linkable = Polje { $tag } nema odrednicu koja se može povezati sa normativnim zapisom.
linking-no-catalog = Odrednice se povezuju sa normativnim zapisima u katalogu, a kataloga nema. Prvo uvezite normativne zapise.
linking-all-to-one = Ovo bi odrednice svih zapisa povezalo sa zapisom { $id }. Izaberite ih pretraživanjem ili uslovom posle { "when" }.
linking-wrong-kind = Zapis { $id } nije one vrste sa kojom se povezuje polje { $tag }.
linking-lacks-script = Zapis { $id } nema odrednicu na pismu ovog polja { $tag }. Prvo mu dodajte uporednu odrednicu.
linking-ambiguous = dvosmisleno
linking-unmatched = bez pogotka
linking-script = drugo pismo
linking-fits = jedan odgovara
linking-records = Zapisi ({ $count }): { $ids }
linking-candidate = odgovara { $id }: { $heading }
linking-namesake = ne odgovara { $id }: { $heading }
linking-linked-count = Povezana polja: { $count }
linking-left-count = Nepovezane odrednice, { $why }: { $count } (zapisa: { $records })
linking-foreign-count = Polja drugih predmetnih sistema, koja ostaju kakva jesu: { $count }
linking-worklist = Odrednice za povezivanje ({ $batch })
linking-worklist-kept = O ostalima odlučite u uređivaču, u radnoj listi: { $name }
linking-worklist-failed = Radna lista ovih odrednica nije mogla da se sačuva: { $reason }
linking-decide-rest = Nepovezane odrednice
linking-decide = Odluči
linking-leave-hint = Ostavi
linking-left = ostaje kakva jeste
linking-search = Potraži drugi zapis
linking-create = Napravi nov normativni zapis
linking-leave = Ostavi bez veze
linking-open = Otvori zapise jedan po jedan
linking-only-name = slaže se samo ime
linking-batch = veza { $heading } sa zapisom { $id }
linking-all-done = Nema više odrednica za povezivanje.
linking-gone = Nijedan zapis sa liste više nema ovu odrednicu bez veze.
linking-help = Svaki red je odrednica bez veze, sa brojem zapisa koji je imaju. Jedna odluka važi za sve i prvo se prikazuje u pregledu. Isto ime mogu nositi dve osobe: zapise druge izostavite u pregledu, pa ostaju ovde za novu odluku.

## Other steps

steps-missing-count = Zapisi koji nemaju { $name }, pa vrednost nije sastavljena ({ $count }): { $ids }
steps-example-differs = Recept od primera pravi ovo: { $record }
steps-remove-what = Napišite { "remove repeats" }. Za brisanje polja ili potpolja upotrebite { "delete" }.
steps-subfields = potpolje, na primer { "610a" }
steps-a-code = kod potpolja, na primer { "a" }
steps-empty-separator = Razdelnik mora imati bar jedan znak.
steps-split-into = Posle { "into" } navedite kod za svaki deo, na primer { "into a b" }, ili napišite { "into fields" }.
steps-split-linked = Ovo polje { $tag } je povezano, pa bi svaki njegov deo dobio istu vezu.
steps-split-holdings = Ovo polje { $tag } opisuje stanje fonda, pa bi se svaki njegov deo računao kao novi primerak.
linking-target-gone = Ništa nije promenjeno. { $reason } Ponovo pogledajte pregled izmena.
