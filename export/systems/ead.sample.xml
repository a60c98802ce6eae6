<ead xmlns="urn:isbn:1-931666-22-9">
  <eadheader><eadid>q7</eadid></eadheader>
  <archdesc level="fonds">
    <did><unitid>Q7</unitid><unittitle>Quay Pilots' records</unittitle><physloc>PLANTED strongroom</physloc></did>
    <acqinfo><p>Given by PLANTED.</p></acqinfo>
    <scopecontent><head>Scope</head><p>Logs and letters.</p><p audience="internal">PLANTED remark</p></scopecontent>
    <dsc>
      <c01 id="n9" level="series" audience="internal">
        <did><unittitle>PLANTED complaints</unittitle></did>
        <c02 id="n10" level="item"><did><unittitle>PLANTED letter</unittitle></did></c02>
      </c01>
      <c01 id="n1" level="series">
        <did><unittitle>Logs</unittitle><unitid>Q7/1</unitid></did>
        <c02 id="n2" level="item"><did><unitid>Q7/1/1</unitid><unittitle>Log of the Tern, <unitdate>1899</unitdate></unittitle></did></c02>
        <c02 id="n3" level="item">
          <did>
            <unitid>Q7/1/2</unitid>
            <unittitle>Log of the <emph>Petrel</emph>, with
              tide tables</unittitle>
            <unitdate normal="1902/1904">1902-1904</unitdate>
            <origination label="creator"><persname>Penhale, Jory</persname></origination>
            <origination label="source"><persname>PLANTED, Ann</persname></origination>
          </did>
          <controlaccess><subject>Pilotage</subject></controlaccess>
        </c02>
      </c01>
    </dsc>
  </archdesc>
</ead>
