;; `syntax/id-table`. Names of any spelling may mean the same, so a table is searched in order.
;; Each function serves both the free and the bound tables.

;; `entries` pairs names with values, the newest first.
(struct %id-table (kind mutable? same? [entries #:mutable]))

(define (%make-id-table who kind mutable? initial phase)
  (%expect who [initial "dict?" (or (%id-table? initial) (dict? initial))])
  (let* ([same? (if (eq? kind 'free) (λ (left right) (free-identifier=? left right phase)) bound-identifier=?)]
         [table (%id-table kind mutable? same? '())])
    (for ([entry (in-list (if (%id-table? initial) (%id-entries initial) (dict->list initial)))])
      (set-%id-table-entries! table (%id-entries-with table (car entry) (cdr entry))))
    table))

(define (make-free-id-table [initial '()] #:phase [phase (syntax-local-phase-level)])
  (%make-id-table 'make-free-id-table 'free #t initial phase))

(define (make-immutable-free-id-table [initial '()] #:phase [phase (syntax-local-phase-level)])
  (%make-id-table 'make-immutable-free-id-table 'free #f initial phase))

(define (make-bound-id-table [initial '()] #:phase [phase (syntax-local-phase-level)])
  (%make-id-table 'make-bound-id-table 'bound #t initial phase))

(define (make-immutable-bound-id-table [initial '()] #:phase [phase (syntax-local-phase-level)])
  (%make-id-table 'make-immutable-bound-id-table 'bound #f initial phase))

(define (free-id-table? value) (and (%id-table? value) (eq? (%id-table-kind value) 'free)))
(define (mutable-free-id-table? value) (and (free-id-table? value) (%id-table-mutable? value)))
(define (immutable-free-id-table? value) (and (free-id-table? value) (not (%id-table-mutable? value))))
(define (bound-id-table? value) (and (%id-table? value) (eq? (%id-table-kind value) 'bound)))
(define (mutable-bound-id-table? value) (and (bound-id-table? value) (%id-table-mutable? value)))
(define (immutable-bound-id-table? value) (and (bound-id-table? value) (not (%id-table-mutable? value))))

(define (%id-entries table)
  (%expect 'id-table [table "(or/c free-id-table? bound-id-table?)" (%id-table? table)])
  (%id-table-entries table))

(define (%id-entry table name)
  (%expect 'id-table [name identifier?])
  (let ([entries (%id-entries table)])
    (assoc name entries (%id-table-same? table))))

(define (%id-entries-without table name)
  (remq (%id-entry table name) (%id-entries table)))

(define (%id-entries-with table name value)
  (cons (cons name value) (%id-entries-without table name)))

(define (%id-table-change! table entries)
  (%expect 'id-table [table "a mutable table" (%id-table-mutable? table)])
  (set-%id-table-entries! table entries))

(define (%id-table-changed table entries)
  (%expect 'id-table [table "an immutable table" (not (%id-table-mutable? table))])
  (%id-table (%id-table-kind table) #f (%id-table-same? table) entries))

(define (%id-table-miss table name)
  (λ () (error (format-symbol "~a-id-table-ref" (%id-table-kind table)) "no mapping for ~e" (syntax-e name))))

(define (%id-table-ref table name [failure (%id-table-miss table name)])
  (let ([entry (%id-entry table name)])
    (cond [entry (cdr entry)] [(procedure? failure) (failure)] [else failure])))

(define (%id-table-ref! table name failure)
  (let ([value (%id-table-ref table name failure)])
    (%id-table-set! table name value)
    value))

(define (%id-table-set! table name value) (%id-table-change! table (%id-entries-with table name value)))
(define (%id-table-set table name value) (%id-table-changed table (%id-entries-with table name value)))
(define (%id-table-remove! table name) (%id-table-change! table (%id-entries-without table name)))
(define (%id-table-remove table name) (%id-table-changed table (%id-entries-without table name)))

(define (%id-table-set*! table . rest)
  (unless (null? rest)
    (%id-table-set! table (first rest) (second rest))
    (apply %id-table-set*! table (cddr rest))))

(define (%id-table-set* table . rest)
  (if (null? rest) table (apply %id-table-set* (%id-table-set table (first rest) (second rest)) (cddr rest))))

(define (%id-table-update! table name f [failure (%id-table-miss table name)])
  (%id-table-set! table name (f (%id-table-ref table name failure))))

(define (%id-table-update table name f [failure (%id-table-miss table name)])
  (%id-table-set table name (f (%id-table-ref table name failure))))

(define (%id-table-count table) (length (%id-entries table)))
(define (%id-table-keys table) (map car (%id-entries table)))
(define (%id-table-values table) (map cdr (%id-entries table)))
(define (%id-table-map table f) (map f (%id-table-keys table) (%id-table-values table)))
(define (%id-table-for-each table f) (for-each f (%id-table-keys table) (%id-table-values table)))
(define (%in-id-table table) (in-parallel (%id-table-keys table) (%id-table-values table)))

(define-alias free-id-table-ref %id-table-ref)
(define-alias free-id-table-ref! %id-table-ref!)
(define-alias free-id-table-set! %id-table-set!)
(define-alias free-id-table-set %id-table-set)
(define-alias free-id-table-remove! %id-table-remove!)
(define-alias free-id-table-remove %id-table-remove)
(define-alias free-id-table-set*! %id-table-set*!)
(define-alias free-id-table-set* %id-table-set*)
(define-alias free-id-table-update! %id-table-update!)
(define-alias free-id-table-update %id-table-update)
(define-alias free-id-table-count %id-table-count)
(define-alias free-id-table-keys %id-table-keys)
(define-alias free-id-table-values %id-table-values)
(define-alias free-id-table-map %id-table-map)
(define-alias free-id-table-for-each %id-table-for-each)
(define-alias in-free-id-table %in-id-table)

(define-alias bound-id-table-ref %id-table-ref)
(define-alias bound-id-table-ref! %id-table-ref!)
(define-alias bound-id-table-set! %id-table-set!)
(define-alias bound-id-table-set %id-table-set)
(define-alias bound-id-table-remove! %id-table-remove!)
(define-alias bound-id-table-remove %id-table-remove)
(define-alias bound-id-table-set*! %id-table-set*!)
(define-alias bound-id-table-set* %id-table-set*)
(define-alias bound-id-table-update! %id-table-update!)
(define-alias bound-id-table-update %id-table-update)
(define-alias bound-id-table-count %id-table-count)
(define-alias bound-id-table-keys %id-table-keys)
(define-alias bound-id-table-values %id-table-values)
(define-alias bound-id-table-map %id-table-map)
(define-alias bound-id-table-for-each %id-table-for-each)
(define-alias in-bound-id-table %in-id-table)
