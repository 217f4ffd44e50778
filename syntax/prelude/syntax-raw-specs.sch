;; `#%require` and `#%provide`, as `require` and `provide`. Their words are recognised by spelling, not by binding.

(define-syntax (#%require form)
  (syntax-case form ()
    [(_ spec ...) (quasisyntax/loc form (require #,@(stx-map %cooked-require #'(spec ...))))]))

(define-syntax (#%provide form)
  (syntax-case form ()
    [(_ spec ...) (quasisyntax/loc form (provide #,@(stx-map %cooked-provide #'(spec ...))))]))

(define (%spelled-alike? left right) (eq? (syntax-e left) (syntax-e right)))

(define (%cooked-require spec)
  (define (cooked specs) (stx-map %cooked-require specs))
  ;; The names that a path brings take the scopes of the whole spec.
  (define (in-context path) (datum->syntax spec (syntax-e path) path))
  (syntax-case* spec (for-meta for-syntax for-template for-label just-meta only prefix all-except prefix-all-except rename)
    %spelled-alike?
    [(for-meta level inner ...) #`(for-meta level #,@(cooked #'(inner ...)))]
    [(for-syntax inner ...) #`(for-syntax #,@(cooked #'(inner ...)))]
    [(for-template inner ...) #`(for-template #,@(cooked #'(inner ...)))]
    [(for-label inner ...) #`(for-label #,@(cooked #'(inner ...)))]
    [(just-meta level inner ...) #`(combine-in #,@(stx-map (λ (inner) (%just-meta #'level inner)) #'(inner ...)))]
    [(only path name ...) #`(only-in path #,@(stx-map in-context #'(name ...)))]
    [(prefix text path) #`(prefix-in text #,(in-context #'path))]
    [(all-except path name ...) #`(except-in #,(in-context #'path) name ...)]
    [(prefix-all-except text path name ...) #`(prefix-in text (except-in #,(in-context #'path) name ...))]
    [(rename path local exported) #'(only-in path [exported local])]
    [(word . _) (memq (syntax-e #'word) '(for-space just-space portal)) (%refuse-spec #'word)]
    [_ spec]))

;; `just-meta` chooses by the level of the export, before any shift.
(define (%just-meta level spec)
  (syntax-case* spec (for-meta) %spelled-alike?
    [(for-meta shift inner ...) #`(for-meta shift #,(%cooked-require #`(just-meta #,level inner ...)))]
    [(word inner ...)
     (memq (syntax-e #'word) '(for-syntax for-template for-label))
     (%cooked-require #`(word (just-meta #,level inner ...)))]
    [_ #`(only-meta-in #,level #,(%cooked-require spec))]))

(define (%cooked-provide spec)
  (define (cooked specs) (stx-map %cooked-provide specs))
  (define everything (datum->syntax spec (list #'all-defined-out) spec))
  (define (all-from path) #`(all-from-out #,(datum->syntax spec (syntax-e path) path)))
  (syntax-case* spec (for-meta for-syntax for-label protect rename struct all-from all-from-except all-defined
                      all-defined-except prefix-all-defined prefix-all-defined-except)
    %spelled-alike?
    [name (identifier? #'name) spec]
    [(for-meta level inner ...) #`(for-meta level #,@(cooked #'(inner ...)))]
    [(for-syntax inner ...) #`(for-syntax #,@(cooked #'(inner ...)))]
    [(for-label inner ...) #`(for-label #,@(cooked #'(inner ...)))]
    [(protect inner ...) #`(protect-out #,@(cooked #'(inner ...)))]
    [(rename local exported) #'(rename-out [local exported])]
    [(struct name (field ...))
     #`(combine-out name #,(format-id #'name "make-~a" #'name) #,(format-id #'name "~a?" #'name)
                    #,@(for*/list ([field (in-list (syntax->list #'(field ...)))] [template (in-list '("~a-~a" "set-~a-~a!"))])
                         (format-id #'name template #'name field)))]
    [(all-from path) (all-from #'path)]
    [(all-from-except path name ...) #`(except-out #,(all-from #'path) name ...)]
    [(all-defined) everything]
    [(all-defined-except name ...) #`(except-out #,everything name ...)]
    [(prefix-all-defined text) #`(prefix-out text #,everything)]
    [(prefix-all-defined-except text name ...) #`(prefix-out text (except-out #,everything name ...))]
    [(word . _) (memq (syntax-e #'word) '(for-space expand)) (%refuse-spec #'word)]
    [_ (raise-syntax-error '#%provide "bad syntax" spec)]))

(define (%refuse-spec word)
  (%kernel refuse (format "`~a` in a raw `require` or `provide`" (syntax-e word)) word))
