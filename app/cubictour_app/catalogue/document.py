"""A file of many graphs as a document: which of them are shown, and in what order."""

from ..documents.referring import ReferringDocument


class CatalogueDocument(ReferringDocument):
    @property
    def modified(self) -> bool:
        """Sorting and filtering are only ways of looking, until the user has chosen to save them."""
        return self.path is not None and super().modified
