import { z } from 'zod'

// Before any schema is built: zod would otherwise try eval, which the content security policy forbids.
z.config({ jitless: true })
