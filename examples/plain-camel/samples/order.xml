<?xml version="1.0" encoding="UTF-8"?>
<order>
  <number>PO-4711</number>
  <buyer>Müller GmbH</buyer>
  <total>4.50</total>
</order>
