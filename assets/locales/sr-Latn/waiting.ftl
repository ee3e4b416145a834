catalog-process-doing = { $who } (proces { $pid }, { $activity })
activity-saving = čuva izmene
activity-updating = ažurira indekse
activity-importing = uvozi
activity-batch = primenjuje paket
activity-undoing = opoziva paket
