# Searches, conditions, batches and exports that may not do what they seem to.

export-no-records = No record was found, so { $path } has none.
search-no-minus = A sign before a word does not leave it out. Write NOT before it: { "cankar NOT hlapci" }.
search-no-bar = A | does not join terms. Write OR between them: { "cankar OR crnjanski" }.
search-rule-needs-catalog = The rule { $id } runs only in a catalogue. This search takes the file for a whole catalogue, so a link to a record outside it leads nowhere. Checking or correcting the file does not see these findings.
rule-needs-catalog = The rule { $id } runs only in a catalogue, so it finds nothing in a file. Import the file to have it checked.
doubt-not-a-number = A count or a length is a whole number, which "{ $value }" is not. A range is written { "\"5 to 10\"" }.
doubt-no-element = { $place } has no element { $code }.
doubt-stored = { "\"stored\"" } and { "\"changed\"" } ask about the version in the catalogue. No record of a file has one. Every record of the catalogue has one, and differs from it only by the earlier steps.
batch-not-added = Field { $tag } is not added to the records whose format lacks it ({ $count }): { $ids }.
batch-shared-value = { $kind ->
    [inventory-number] The inventory number
    [heading] The heading
   *[other] The standard number
} "{ $value }" is given to several records ({ $count }): { $ids }. The findings do not count these duplicates.
batch-shared-more = Further values that are given to several records: { $count }.
