;; Data that keeps nothing alive. The collector knows only weak and ephemeron tables, and the rest is made of those.

;; The rows number a table's retention: strong, weak, ephemeron.
(define-inline (%weakened table retention) (%weaken! table retention) table)
(define-inline (%weak table) (%weakened table 1))
(define-inline (%ephemeral table) (%weakened table 2))

(define-inline (%has-retention? who table retention)
  (%expect who [table hash?])
  (= (%hash-retention table) retention))

(define-inline (hash-strong? table) (%has-retention? 'hash-strong? table 0))
(define-inline (hash-weak? table) (%has-retention? 'hash-weak? table 1))
(define-inline (hash-ephemeron? table) (%has-retention? 'hash-ephemeron? table 2))

(define-inline (make-weak-hash [entries '()]) (%filled 'make-weak-hash (%weak (make-hash)) entries))
(define-inline (make-weak-hasheqv [entries '()]) (%filled 'make-weak-hasheqv (%weak (make-hasheqv)) entries))
(define-inline (make-weak-hasheq [entries '()]) (%filled 'make-weak-hasheq (%weak (make-hasheq)) entries))

(define-inline (make-ephemeron-hash [entries '()]) (%filled 'make-ephemeron-hash (%ephemeral (make-hash)) entries))
(define-inline (make-ephemeron-hasheqv [entries '()]) (%filled 'make-ephemeron-hasheqv (%ephemeral (make-hasheqv)) entries))
(define-inline (make-ephemeron-hasheq [entries '()]) (%filled 'make-ephemeron-hasheq (%ephemeral (make-hasheq)) entries))

(define-alias in-weak-hash in-hash)
(define-alias in-weak-hash-keys in-hash-keys)
(define-alias in-weak-hash-values in-hash-values)
(define-alias in-weak-hash-pairs in-hash-pairs)
(define-alias in-ephemeron-hash in-hash)
(define-alias in-ephemeron-hash-keys in-hash-keys)
(define-alias in-ephemeron-hash-values in-hash-values)
(define-alias in-ephemeron-hash-pairs in-hash-pairs)

;; Each holds a table with one entry, until the collector takes that.
(struct weak-box (table))
(struct ephemeron (table))

(define-inline (%ephemeral-entry key value)
  (let ([table (%ephemeral (make-hasheq))])
    (hash-set! table key value)
    table))

(define-inline (%ephemeral-value table failure)
  (let ([entries (%known (hash? table) (hash->list table))])
    (if (pair? entries) (cdr (car entries)) failure)))

(define-inline (make-weak-box value) (weak-box (%ephemeral-entry value value)))
(define-inline (make-ephemeron key value) (ephemeron (%ephemeral-entry key value)))

(define-inline (weak-box-value holder [failure #f])
  (%expect 'weak-box-value [holder weak-box?])
  (%ephemeral-value (weak-box-table holder) failure))

(define-inline (ephemeron-value holder [failure #f] [retained #f])
  (%expect 'ephemeron-value [holder ephemeron?])
  (let ([value (%ephemeral-value (ephemeron-table holder) failure)])
    ;; The optimiser keeps a call that hashes, and so its operand stays alive up to here.
    (when retained (eq-hash-code retained))
    value))

;; Weak sets

(struct %weak-set %mutable-set () #:transparent)
(define-alias set-weak? %weak-set?)
(define-alias in-weak-set in-set)

(define-inline (%weak-set-of who table members)
  (%weak-set (%with-keys! who (%ephemeral table) members)))

(define-inline (list->weak-set members) (%weak-set-of 'list->weak-set (make-hash) members))
(define-inline (list->weak-seteqv members) (%weak-set-of 'list->weak-seteqv (make-hasheqv) members))
(define-inline (list->weak-seteq members) (%weak-set-of 'list->weak-seteq (make-hasheq) members))
(define-inline (weak-set . members) (list->weak-set members))
(define-inline (weak-seteqv . members) (list->weak-seteqv members))
(define-inline (weak-seteq . members) (list->weak-seteq members))

(define-syntax-rule (for/weak-set clauses body ...) (list->weak-set (for/list clauses body ...)))
(define-syntax-rule (for/weak-seteqv clauses body ...) (list->weak-seteqv (for/list clauses body ...)))
(define-syntax-rule (for/weak-seteq clauses body ...) (list->weak-seteq (for/list clauses body ...)))
(define-syntax-rule (for*/weak-set clauses body ...) (list->weak-set (for*/list clauses body ...)))
(define-syntax-rule (for*/weak-seteqv clauses body ...) (list->weak-seteqv (for*/list clauses body ...)))
(define-syntax-rule (for*/weak-seteq clauses body ...) (list->weak-seteq (for*/list clauses body ...)))
