editor-second-indicator = Ako želite da postavite i drugi indikator, otkucajte ga sada. { $codes }
macro-old-while-recording = Ovaj makro je iz ranijeg izdanja i ne može da postane deo novog. Najpre zaustavite snimanje.
form-filled-in = popunio program
form-other-profile = Profil ovog kataloga je { $own }. Novi zapisi dobijaju podrazumevane vrednosti profila { $named } i važe njegova pravila.
