"""Entities for a column of a Spark DataFrame. Calling either function needs the `spark` extra."""

from spacy_irex_ner.spark.functions import tag_dataframe, tag_udf

__all__ = ["tag_dataframe", "tag_udf"]
