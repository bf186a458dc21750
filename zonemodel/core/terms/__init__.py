"""The term: the one form of result under counting `once`. Every figure and list is a sum over terms."""
