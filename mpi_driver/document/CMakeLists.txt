localsmt_module(batch_document fmt::fmt)
