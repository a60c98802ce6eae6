<record xmlns="http://www.loc.gov/MARC21/slim">
  <leader>00000nam a2200000 a 4500</leader>
  <controlfield tag="001">7001</controlfield>
  <controlfield tag="008">930412s1894    enk           000 0 eng d</controlfield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Trelask, Wenna,</subfield><subfield code="d">1860-1931,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Nets and knots :</subfield><subfield code="b">a primer /</subfield><subfield code="c">by W. Trelask.</subfield></datafield>
  <datafield tag="264" ind1=" " ind2="1"><subfield code="a">Skerrow :</subfield><subfield code="b">Quay Press,</subfield><subfield code="c">1894.</subfield></datafield>
  <datafield tag="541" ind1="0" ind2=" "><subfield code="a">PLANTED seller</subfield></datafield>
  <datafield tag="561" ind1="0" ind2=" "><subfield code="a">PLANTED owner</subfield></datafield>
  <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Netting</subfield><subfield code="z">Cornwall.</subfield></datafield>
  <datafield tag="700" ind1="1" ind2=" "><subfield code="a">PLANTED, Ann,</subfield><subfield code="4">fmo</subfield></datafield>
</record>
