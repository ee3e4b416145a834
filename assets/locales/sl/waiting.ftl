catalog-process-doing = { $who } (proces { $pid }, { $activity })
activity-saving = shranjuje
activity-updating = posodablja indekse
activity-importing = uvaža
activity-batch = izvaja paket
activity-undoing = razveljavlja paket
