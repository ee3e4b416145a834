# Searches, conditions, batches and exports that may not do what they seem to.

export-no-records = Najden ni bil noben zapis, zato je { $path } brez zapisov.
search-no-minus = Znak pred besedo je ne izključi. Pred njo napišite NOT: { "cankar NOT hlapci" }.
search-no-bar = Znak | ne povezuje izrazov. Mednje napišite OR: { "cankar OR crnjanski" }.
search-rule-needs-catalog = Pravilo { $id } deluje samo v katalogu. To iskanje obravnava datoteko kot cel katalog, zato povezava na zapis zunaj nje ne vodi nikamor. Preverjanje in popravljanje datoteke teh ugotovitev ne vidita.
rule-needs-catalog = Pravilo { $id } deluje samo v katalogu, zato v datoteki ne najde ničesar. Za preverjanje datoteko uvozite.
doubt-not-a-number = Število ali dolžina je celo število, "{ $value }" pa ni. Razpon se zapiše { "\"5 to 10\"" }.
doubt-no-element = { $place } nima elementa { $code }.
doubt-stored = { "\"stored\"" } in { "\"changed\"" } sprašujeta po različici v katalogu. Noben zapis v datoteki je nima. Vsak zapis v katalogu jo ima in se od nje razlikuje le po prejšnjih korakih.
batch-not-added = Polje { $tag } se ne doda zapisom, katerih format ga nima ({ $count }): { $ids }.
batch-shared-value = { $kind ->
    [inventory-number] Inventarna številka
    [heading] Značnica
   *[other] Standardna številka
} "{ $value }" je dodeljena več zapisom ({ $count }): { $ids }. Ugotovitve teh dvojnikov ne štejejo.
batch-shared-more = Druge vrednosti, dodeljene več zapisom: { $count }.
