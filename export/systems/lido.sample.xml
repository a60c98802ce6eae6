<lido>
  <lidoRecID>4</lidoRecID>
  <descriptiveMetadata>
    <objectClassificationWrap><objectWorkTypeWrap><objectWorkType><term>Watercolour</term></objectWorkType></objectWorkTypeWrap></objectClassificationWrap>
    <objectIdentificationWrap>
      <titleWrap><titleSet><appellationValue>Slack water</appellationValue></titleSet></titleWrap>
      <repositoryWrap><repositorySet><workID>1931.4</workID></repositorySet></repositoryWrap>
    </objectIdentificationWrap>
  </descriptiveMetadata>
</lido>
