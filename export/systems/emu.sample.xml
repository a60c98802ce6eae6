<table name="ecatalogue">
  <tuple>
    <atom name="irn">31</atom>
    <atom name="TitAccessionNo">1931.4</atom>
    <atom name="TitMainTitle">Slack water</atom>
    <atom name="CreDateCreated">1894</atom>
    <table name="CreCreatorRef_tab"><tuple><atom name="irn">9</atom><atom name="SummaryData">Trelask, Wenna</atom></tuple></table>
    <tuple name="LocCurrentLocationRef"><atom name="LocLevel1">PLANTED</atom></tuple>
  </tuple>
</table>
