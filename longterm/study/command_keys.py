from longterm.study.structure import ResponseKeys


class CommandKeys(ResponseKeys):
    pass
