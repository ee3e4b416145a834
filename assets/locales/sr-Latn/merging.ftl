# Merged records, and what an undo or an import does to them.

batch-overtaken = Zapis { $id } je upravo izmenio neko drugi, pa ništa nije sačuvano. Ponovo pogledajte pregled.
batch-holdings-on-replaced = Ovaj zapis je zamenjen zapisom { $new }. Stanje fonda dodajte tamo.
hits-marked-deleted = Zapisi označeni kao izbrisani ili zamenjeni ({ $count }): { $ids }.
import-undeleted = Bio je izbrisan, a sada je ponovo u katalogu.
merge-namesakes = Zapisi { $keep } i { $id } možda nisu duplikati. Jedan ima { $own }, a drugi { $other }
undo-forecast = Opoziv bi prijavio sledeće:
undo-faulty-links = Zapisi kojima je vraćena veza koja sada ne vodi nikuda ili vodi do pogrešnog zapisa: { $ids }.
unmerge-edited = Spajanje se opoziva ili ponavlja samo u celini, pa ništa nije promenjeno. Ovi zapisi su u međuvremenu menjani: { $ids }.
unmerge-later-changes = Prvo ih vratite u pređašnje stanje. Njihove poslednje izmene u `maska history` su: { $changes }.
unmerge-deleted = Spajanje se opoziva samo u celini, pa ništa nije promenjeno. Jedan od njegovih zapisa je u međuvremenu izbrisan.
unmerge-later-links = Zapisi koji su sa zapisom { $keep } povezani posle spajanja, a možda se odnose na zapis { $other }: { $ids }. Proverite njihove veze.
remerge-later-links = Zapisi koji su još povezani sa zapisom { $other }, a on je zamenjen zapisom { $keep }: { $ids }. Ažurirajte njihove veze.
batch-changes-replaced = Ove zapise zamenjuju drugi, na koje se izmene ne prenose: { $ids }.
