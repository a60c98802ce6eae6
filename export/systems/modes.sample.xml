<Interchange>
  <Object>
    <ObjectIdentity><Number>SK12</Number></ObjectIdentity>
    <Identification><ObjectName><Keyword>etching</Keyword></ObjectName><Title>Mending the seine</Title></Identification>
    <Production>
      <Person><Role>artist</Role><PersonName>Penhale, Jory</PersonName></Person>
      <Date><DateBegin>1902</DateBegin><DateEnd>1904</DateEnd></Date>
    </Production>
    <Description><Condition><Note>PLANTED tear</Note></Condition></Description>
    <ObjectLocation><Location>PLANTED</Location><Date><DateBegin>3.2.2019</DateBegin></Date></ObjectLocation>
    <Acquisition><Person><PersonName>PLANTED, Ann</PersonName></Person><Date>1988</Date></Acquisition>
  </Object>
</Interchange>
