from longterm.study.structure import ResponseKeys


class RaoKeys(ResponseKeys):
    pass
