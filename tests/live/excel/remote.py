"""Makes each use of the back end a call to Excel, which can be counted or refused."""

from functools import cache

from xlwings import base_classes


@cache
def is_call(kind, name):
    """Whether a name is part of xlwings' interface to a back end, and not a helper of ours."""
    bases = [base for base in kind.__mro__ if base.__module__ == base_classes.__name__]
    return not name.startswith("_") and any(name in vars(base) for base in bases) and name != "parent"


class Remote:
    def __getattribute__(self, name):
        if is_call(type(self), name):
            self.excel.call(f"{type(self).__name__}.{name}")
        return object.__getattribute__(self, name)

    def __setattr__(self, name, value):
        if is_call(type(self), name):
            self.excel.call(f"{type(self).__name__}.{name}=")
        object.__setattr__(self, name, value)


def stored(holder, key):
    """A property that lives in a dictionary."""
    return property(lambda self: holder(self)[key], lambda self, value: holder(self).update({key: value}))


class Collection:
    def __init__(self, excel, items):
        self.excel, self.items = excel, items

    def __len__(self):
        return len(self.items)

    def __iter__(self):
        return iter(self.items)

    def __contains__(self, name):
        return any(item.data.name == name for item in self.items)

    def __call__(self, key):
        if isinstance(key, int):
            return self.items[key - 1]
        return {item.data.name: item for item in self.items}[key]
