dropped-holdings = Holdings dropped: { $count }.
dropped-inventory-numbers = Inventory numbers dropped: { $numbers }.
dropped-fields = Fields dropped: { $count } ({ $tags }).
dropped-links = Links dropped: { $count }.
dropped-changed-links = Links changed to another record: { $count }.
link-ids-need-subfield = Name a subfield here, such as 9003, and not a whole field.
