# Merged records, and what an undo or an import does to them.

batch-overtaken = Zapis { $id } je pravkar spremenil nekdo drug, zato ni nič shranjeno. Še enkrat si oglejte predogled.
batch-holdings-on-replaced = Ta zapis je nadomeščen z zapisom { $new }. Zalogo dodajte tja.
hits-marked-deleted = Zapisi, označeni kot izbrisani ali nadomeščeni ({ $count }): { $ids }.
import-undeleted = Bil je izbrisan, zdaj pa je spet v katalogu.
merge-namesakes = Zapisa { $keep } in { $id } morda nista dvojnika. Eden ima { $own }, drugi pa { $other }
undo-forecast = Razveljavitev bi sporočila tole:
undo-faulty-links = Zapisi, ki so dobili nazaj povezavo, ki zdaj ne vodi nikamor ali vodi k napačnemu zapisu: { $ids }.
unmerge-edited = Združitev je mogoče razveljaviti ali znova uveljaviti le v celoti, zato ni nič spremenjeno. Ti zapisi so bili medtem spremenjeni: { $ids }.
unmerge-later-changes = Najprej jih vrnite v prejšnje stanje. Njihove zadnje spremembe v `maska history` so: { $changes }.
unmerge-deleted = Združitev je mogoče razveljaviti le v celoti, zato ni nič spremenjeno. Eden od njenih zapisov je bil medtem izbrisan.
unmerge-later-links = Zapisi, ki so bili z zapisom { $keep } povezani po združitvi in morda merijo na zapis { $other }: { $ids }. Preverite njihove povezave.
remerge-later-links = Zapisi, ki so še povezani z zapisom { $other }, ki ga nadomešča zapis { $keep }: { $ids }. Posodobite njihove povezave.
batch-changes-replaced = Te zapise nadomeščajo drugi, do katerih spremembe ne sežejo: { $ids }.
