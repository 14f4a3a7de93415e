from longterm.study.structure import ResponseKeys


class ExternalKeys(ResponseKeys):
    pass
