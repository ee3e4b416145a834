# Searches, conditions, batches and exports that may not do what they seem to.

export-no-records = Nije pronađen nijedan zapis, pa je { $path } bez zapisa.
search-no-minus = Znak ispred reči je ne isključuje. Ispred nje napišite { "NOT" }: { "cankar NOT hlapci" }.
search-no-bar = Znak | ne povezuje izraze. Između njih napišite { "OR" }: { "cankar OR crnjanski" }.
search-rule-needs-catalog = Pravilo { $id } radi samo u katalogu. Ovo pretraživanje uzima datoteku kao ceo katalog, pa veza ka zapisu van nje ne vodi nikuda. Provera i ispravljanje datoteke ne vide ove nalaze.
rule-needs-catalog = Pravilo { $id } radi samo u katalogu, pa u datoteci ne nalazi ništa. Uvezite datoteku da bi bila proverena.
doubt-not-a-number = Broj ili dužina je ceo broj, a "{ $value }" nije. Raspon se piše { "\"5 to 10\"" }.
doubt-no-element = { $place } nema element { $code }.
doubt-stored = { "\"stored\"" } i { "\"changed\"" } pitaju za verziju u katalogu. Nijedan zapis u datoteci je nema. Svaki zapis u katalogu je ima i od nje se razlikuje samo po ranijim koracima.
batch-not-added = Polje { $tag } se ne dodaje zapisima čiji ga format nema ({ $count }): { $ids }.
batch-shared-value = { $kind ->
    [inventory-number] Inventarski broj
    [heading] Odrednica
   *[other] Standardni broj
} "{ $value }" dodeljuje se većem broju zapisa ({ $count }): { $ids }. Nalazi ne broje ove duplikate.
batch-shared-more = Ostale vrednosti koje se dodeljuju većem broju zapisa: { $count }.
