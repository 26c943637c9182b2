localsmt_module(batch_campaign batch_catalog batch_document batch_process batch_report batch_schedule batch_store
                batch_verdict)
