<adlibXML><recordList>
  <record priref="1" created="2009-02-03T10:00:00">
    <object_number>T 1</object_number><Title><title>Zeilmakerij</title></Title>
  </record>
  <record priref="2" created="2009-02-03T10:05:00">
    <object_number>T 2</object_number><Title><title>Havenhoofd</title></Title>
    <Object_name><object_name>tekening</object_name></Object_name>
    <Production><creator>Berg, Saar van den</creator><creator.date_of_birth>1790</creator.date_of_birth></Production>
    <production.period>19e eeuw</production.period>
    <Production_date><production.date.start>1820</production.date.start><production.date.end>1825</production.date.end></Production_date>
    <Reproduction><reproduction.creator>Scanstudio Noord</reproduction.creator><reproduction.date>2015-04</reproduction.date></Reproduction>
    <acquisition.source>PLANTED</acquisition.source><location.default>PLANTED</location.default>
  </record>
</recordList></adlibXML>
