<mods xmlns="http://www.loc.gov/mods/v3">
  <titleInfo><nonSort>The</nonSort><title>quay</title></titleInfo>
  <name><namePart>Trelask, Wenna</namePart></name>
  <originInfo><dateCreated>1894</dateCreated></originInfo>
  <note>PLANTED</note>
  <recordInfo><recordIdentifier>4</recordIdentifier></recordInfo>
</mods>
