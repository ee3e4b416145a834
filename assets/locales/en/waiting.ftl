catalog-process-doing = { $who } (process { $pid }, { $activity })
activity-saving = saving
activity-updating = updating the indexes
activity-importing = importing
activity-batch = applying a batch
activity-undoing = undoing a batch
